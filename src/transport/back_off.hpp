#pragma once

#include <hart/model/scheduler.hpp>

#include <algorithm>

namespace hart::detail {

/// When to connect again: at once after a connection that worked, and then ever more slowly.
class back_off {
 public:
  /// The moment for an attempt that is wanted now, which is counted as a failure until `reset`.
  time_point next_attempt(time_point now) noexcept {
    const time_point moment = std::max(now, last_ + wait_);
    last_ = moment;
    wait_ =
        std::clamp<duration>(2 * wait_, std::chrono::milliseconds{250}, std::chrono::seconds{4});
    return moment;
  }

  void reset() noexcept { wait_ = {}; }

 private:
  time_point last_{};
  duration wait_{};
};

}  // namespace hart::detail
