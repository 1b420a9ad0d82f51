#pragma once

#include <hart/devices/ultima_opir5/logs.hpp>
#include <hart/model/device_clock.hpp>
#include <hart/model/procedure.hpp>

// All but `set_clock` start only from run mode and without an alarm, and end in run mode or fail
// with `errc::not_restored`.
namespace hart::ultima_opir5 {
namespace detail {

inline constexpr auto cured_by_zero =
    std::to_array<std::string_view>({"zero", "calibration", "excess_drift"});
inline constexpr auto cured_by_align = std::to_array<std::string_view>(
    {"zero", "calibration", "excess_drift", "beam_block", "high_ir"});

}  // namespace detail

/// The gas on both scales, in percent of full scale.
struct gas_levels {
  std::int16_t lel = 0;
  std::int16_t ppm = 0;

  void describe(fields& field) {
    field("lel", lel, {.unit = "%FS"});
    field("ppm", ppm, {.unit = "%FS"});
  }
};

/// What a zero changed.
struct zero_outcome {
  gas_levels before{};
  gas_levels after{};
  std::uint16_t signal = 0;  ///< The percentage that reaches the receiver.

  void describe(fields& field) {
    field("before", before);
    field("after", after);
    field("signal", signal, {.unit = "%"});
  }
};

/// A zero hides whatever gas is in the path. So from 5 % of either scale, someone must say that
/// there is none: here, or when asked. Otherwise the procedure fails with `errc::invalid_value`.
/// No consent covers a reading at an alarm's level, or one that rises by 5 % meanwhile.
struct zero_consent {
  bool path_clear = false;

  void describe(fields& field) {
    field("path_clear", path_clear,
          {.has_default = true, .summary = "a reading below the alarms is not gas"});
  }

  /// Says that no alarm is raised meanwhile, and what a zero hides.
  [[nodiscard]] std::string consequence() const;
};

/// Takes the present reading as zero.
struct zero : zero_consent {
  static constexpr procedure_info info{"zero",
                                       "Zeroes the detector on a clear path",
                                       std::chrono::minutes{5},
                                       &model,
                                       true,
                                       detail::cured_by_zero};
  using outcome = zero_outcome;
  task<outcome> run(session& device, attendant& staff) const;
};

/// Reports the signal until the detector ends alignment, and lets the zero that follows finish.
struct align : zero_consent {
  static constexpr procedure_info info{"align",
                                       "Shows the live signal for aiming, then zeroes",
                                       std::chrono::minutes{30},
                                       &model,
                                       true,
                                       detail::cured_by_align};
  using outcome = zero_outcome;
  task<outcome> run(session& device, attendant& staff) const;
};

/// With the relays disabled, waits for a steady response to test gas and then for it to clear.
struct gas_check {
  static constexpr procedure_info info{
      "gas-check", "Measures the response to test gas, with the relays disabled",
      std::chrono::minutes{10}, &model};
  using outcome = gas_levels;
  task<outcome> run(session& device, attendant& staff) const;

  /// What the control system will see.
  [[nodiscard]] static std::string consequence();
};

/// Sets the clock, and reads it back.
struct set_clock {
  static constexpr procedure_info info{"set-clock", "Sets the device's clock",
                                       std::chrono::minutes{1}, &model, false};
  std::optional<date_time> time{};  ///< The host's local time by default.

  void describe(fields& field) {
    field("time", time, {.layout = "YMDhms", .epoch = 2000, .summary = "the host's by default"});
  }
  using outcome = clock_change;
  task<outcome> run(session& device, attendant& staff) const;
};

}  // namespace hart::ultima_opir5
