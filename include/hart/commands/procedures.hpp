#pragma once

#include <hart/model/device_clock.hpp>
#include <hart/model/procedure.hpp>

// The procedures of any device that has the commands. Run them with `perform`.
namespace hart {

/// Drives each current in turn by command 40. The control system sees them as real values.
/// Afterwards the current follows the process again. It does not start if the current is fixed.
struct loop_test {
  static constexpr procedure_info info{"loop-test", "Drives a series of fixed loop currents",
                                       std::chrono::minutes{10}};
  list<float, 8> currents{4, 12, 20};  ///< In mA.
  /// For each current. Without it the attendant says when to go on; with nobody, 5 s.
  std::optional<float_seconds> hold{};

  void describe(fields& field) {
    field("currents", currents,
          {.min = 0.5, .max = 25, .min_items = 1, .has_default = true, .unit = "mA"});
    field("hold", hold, {.min = 0, .max = 600, .summary = "for each current"});
  }

  /// Names the currents that the control system will see.
  [[nodiscard]] std::string consequence() const;

  struct outcome {
    list<float, 8> driven;  ///< In mA, as the device reported them.

    void describe(fields& field) { field("driven", driven, {.unit = "mA"}); }
  };
  task<outcome> run(session& device, attendant& staff) const;
};

/// Trims the loop current at 4 mA and 20 mA to a meter, by commands 40, 45 and 46. The attendant is
/// asked for each reading that is not given. It leaves the current as `loop_test` does.
struct trim_current {
  static constexpr procedure_info info{"trim-current", "Trims the loop current to a meter",
                                       std::chrono::minutes{10}};
  std::optional<float> at_4{};   ///< What the meter reads at 4 mA.
  std::optional<float> at_20{};  ///< What it reads at 20 mA, once the 4 mA point is trimmed.

  void describe(fields& field) {
    field("at_4", at_4, {.min = 3, .max = 5, .unit = "mA", .summary = "the meter at 4 mA"});
    field("at_20", at_20, {.min = 18, .max = 22, .unit = "mA", .summary = "the meter at 20 mA"});
  }

  /// Names the currents that the control system will see.
  [[nodiscard]] static std::string consequence();

  using outcome = trim_current;  ///< The readings that were used.
  task<outcome> run(session& device, attendant& staff) const;
};

/// Sets the clock by command 89, and reads it back. Some instruments have their own.
struct set_clock {
  static constexpr procedure_info info{.name = "set-clock",
                                       .summary = "Sets the device's clock",
                                       .time_limit = std::chrono::minutes{1},
                                       .affects_process = false};
  std::optional<date_time> time{};  ///< The host's local time by default.

  void describe(fields& field) { field("time", time, {.summary = "the host's by default"}); }

  using outcome = clock_change;
  task<outcome> run(session& device, attendant& staff) const;
};

}  // namespace hart
