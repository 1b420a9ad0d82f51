#pragma once

#include <hart/model/health.hpp>

#include <set>

namespace hart::plant::detail {

/// The alarms that a monitor has seen on one device, so that it calls none cleared on a guess.
class alarm_memory {
 public:
  /// The condition of a device whose alarm has gone, but whose relay may not have followed.
  static constexpr const char* maybe_latched = "relay_may_be_latched";

  /// Adds to a new status what follows from the earlier ones, and gives its alarms in words.
  std::string review(status_report& status);

  /// Whether an alarm or its latch may still be on.
  [[nodiscard]] bool has_any() const { return !uncleared_.empty() || !latched_.empty(); }

 private:
  std::set<std::string> uncleared_;
  std::set<std::string> latched_;
};

}  // namespace hart::plant::detail
