#pragma once

#include <hart/model/session.hpp>

#include "model/guard/alarm_judge.hpp"

namespace hart::detail {

/// Why a look cannot rule an alarm out, leaving aside the faults that a procedure `cures`; empty if
/// it can.
std::string why_not_seeing(const safety_state& seen, std::span<const std::string_view> cures);

/// The guard's eyes: looks at a device, one look at a time, and keeps what it has found.
class lookout {
 public:
  /// `on_look` is called after each look, with its real alarms.
  lookout(session& device, std::function<void(std::vector<process_alarm>)> on_look)
      : device_{device}, on_look_{std::move(on_look)} {}

  /// Begins after any look that is under way, and tries twice. Errors: those of `session`.
  task<> look();

  /// Ends once no look is under way.
  task<> await_quiet();

  /// Notes that a request has gone to the device since the last look.
  void grow_stale() { fresh_ = false; }

  /// Whether nothing has been sent, and hardly any time has passed, since the last look.
  [[nodiscard]] bool is_fresh() const;

  /// When the next look must begin.
  [[nodiscard]] time_point due() const;

  /// When the latest look began.
  [[nodiscard]] time_point began() const { return began_; }

  [[nodiscard]] bool has_looked() const { return has_looked_; }
  [[nodiscard]] const safety_state& state() const { return state_; }

  alarm_judge judge;

 private:
  task<> read_state();

  session& device_;
  std::function<void(std::vector<process_alarm>)> on_look_;
  safety_state state_;
  std::vector<completion<void>> waiting_;
  time_point began_{};
  time_point ended_{};
  bool looking_ = false;
  bool has_looked_ = false;
  bool fresh_ = false;
};

}  // namespace hart::detail
