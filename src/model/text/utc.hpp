#pragma once

#include <fmt/chrono.h>

namespace hart::detail {

/// In ISO 8601, to the millisecond.
inline std::string utc_text(
    std::chrono::system_clock::time_point moment = std::chrono::system_clock::now()) {
  const auto milliseconds =
      std::chrono::floor<std::chrono::milliseconds>(moment.time_since_epoch());
  return fmt::format("{:%FT%T}.{:03}Z", fmt::gmtime(std::chrono::system_clock::to_time_t(moment)),
                     milliseconds.count() % 1000);
}

}  // namespace hart::detail
