#pragma once

#include <hart/model/scheduler.hpp>

#include <algorithm>

namespace hart::detail {

/// `now + span`, or the end of time where that would overflow.
constexpr time_point moment_after(time_point now, duration span) noexcept {
  return now + std::min(span, time_point::max() - now);
}

}  // namespace hart::detail
