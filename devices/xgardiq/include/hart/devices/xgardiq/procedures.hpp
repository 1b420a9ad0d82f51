#pragma once

#include <hart/commands/procedures.hpp>
#include <hart/devices/xgardiq/operations.hpp>
#include <hart/devices/xgardiq/settings.hpp>

// Each runs under the guard of docs/safety.md. It unlocks a locked detector with `attendant::key`,
// and locks it again last. Those that work on the sensor run under an inhibit. An inhibit that was
// on beforehand is left to its owner.
namespace hart::xgardiq {

namespace detail {

inline constexpr auto cured_by_zero = std::to_array<std::string_view>(
    {"zero_error", "under_range", "sensor_calibration_data_error", "pellistor_saver_occurred"});
inline constexpr auto cured_by_calibration = std::to_array<std::string_view>(
    {"span_error", "sensor_calibration_data_error", "pellistor_saver_occurred"});
inline constexpr auto checked_by_bump_test =
    std::to_array<std::string_view>({"pellistor_saver_occurred"});
inline constexpr auto cured_by_trim = std::to_array<std::string_view>({"output_calibration_error"});

}  // namespace detail

/// The gas level around a zero or calibration, without zero suppression.
struct adjustment {
  float before = no_value;
  float after = no_value;
  text unit{};
  bool calibration_required = false;  ///< The detector wants a calibration to follow its zero.

  void describe(fields& field) {
    field("before", before);
    field("after", after);
    field("unit", unit, {.size = 16});
    field("calibration_required", calibration_required);
  }
};

/// Zeroes the sensor once its reading is steady. With nobody present, the reading must also be near
/// zero, as judged by the lowest alarm threshold.
struct zero {
  static constexpr procedure_info info{"zero",
                                       "Zeroes the sensor in clean air or nitrogen",
                                       std::chrono::minutes{20},
                                       &model,
                                       true,
                                       detail::cured_by_zero};
  using outcome = adjustment;
  static task<outcome> run(session& device, attendant& staff);
};

/// Calibrates the sensor once its reading is steady. With nobody present, the reading must first
/// move towards `level`. The target gas is the chosen one afterwards.
struct calibrate {
  static constexpr procedure_info info{"calibrate",
                                       "Calibrates the sensor with gas of a known level",
                                       std::chrono::minutes{30},
                                       &model,
                                       true,
                                       detail::cured_by_calibration};
  float level =
      no_value;  ///< For a cross gas, it must be the level that the detector holds for it.
  gas_choice gas = gas_choice::target;

  void describe(fields& field) {
    field("level", level, {.min = 0, .summary = "of the test gas, in the sensor's units"});
    field("gas", gas, {.has_default = true});
    field.require(level > 0, "level must be above 0");
  }
  using outcome = adjustment;
  task<outcome> run(session& device, attendant& staff) const;
};

/// Checks that the sensor responds to gas. A test that fails is an error.
struct bump_test {
  static constexpr procedure_info info{"bump-test",
                                       "Checks that the sensor responds to gas",
                                       std::chrono::minutes{30},
                                       &model,
                                       true,
                                       detail::checked_by_bump_test};
  bump_action kind = bump_action::speedy;
  gas_choice gas = gas_choice::target;

  void describe(fields& field) {
    field("kind", kind, {.min = 1, .max = 2, .has_default = true});
    field("gas", gas, {.has_default = true});
  }

  struct outcome {
    bool passed = false;  ///< For the record: always true, as a failed test is an error.
    date next_due{};

    void describe(fields& field) {
      field("passed", passed);
      field("next_due", next_due);
    }
  };
  task<outcome> run(session& device, attendant& staff) const;
};

/// Makes each relay active in turn. Whatever is wired to them takes it for real.
struct relay_test {
  static constexpr procedure_info info{"relay-test", "Trips each alarm relay and the fault relay",
                                       std::chrono::minutes{10}, &model};
  /// For each relay. Without it the attendant says when to go on; with nobody, 5 s.
  std::optional<float_seconds> hold{};

  void describe(fields& field) {
    field("hold", hold, {.min = 0, .max = 180, .summary = "for each relay"});
  }

  /// Says what the plant will see.
  [[nodiscard]] static std::string consequence();

  struct outcome {
    list<relay_pattern, 3> driven;

    void describe(fields& field) { field("driven", driven); }
  };
  task<outcome> run(session& device, attendant& staff) const;
};

/// `hart::loop_test`, with the password.
struct loop_test : hart::loop_test {
  task<outcome> run(session& device, attendant& staff) const;
};

/// `hart::trim_current`, with the password.
struct trim_current : hart::trim_current {
  static constexpr procedure_info info{.name = hart::trim_current::info.name,
                                       .summary = hart::trim_current::info.summary,
                                       .time_limit = hart::trim_current::info.time_limit,
                                       .cures = detail::cured_by_trim};
  task<outcome> run(session& device, attendant& staff) const;
};

/// `hart::set_clock`, with the password and this detector's earliest date.
struct set_clock : hart::set_clock {
  void describe(fields& field) {
    hart::set_clock::describe(field);
    field.require(!time || time->date >= earliest_date, "time must be in 2013 or later");
  }
  task<outcome> run(session& device, attendant& staff) const;
};

}  // namespace hart::xgardiq
