#pragma once

#include <hart/commands/codes.hpp>
#include <hart/model/command.hpp>
#include <hart/model/unit.hpp>

// The common-practice commands for the primary variable (PV) and the loop current.

namespace hart {
namespace detail {

inline constexpr response_text set_to_nearest{8, "set to the nearest possible value"};
inline constexpr response_text process_too_high{9, "the applied process is too high"};
inline constexpr response_text process_too_low{10, "the applied process is too low"};
inline constexpr response_text span_too_small{14, "the span is too small for full accuracy"};
inline constexpr response_text invalid_span{29, "invalid span"};
inline constexpr response_text current_not_active{11, "the loop current is parked (multidrop)"};

inline constexpr std::array damping_responses{set_to_nearest};
inline constexpr std::array range_responses{
    set_to_nearest,
    response_text{9, "the lower range value is too high"},
    response_text{10, "the lower range value is too low"},
    response_text{11, "the upper range value is too high"},
    response_text{12, "the upper range value is too low"},
    response_text{13, "both range values are out of limits"},
    span_too_small,
    invalid_span};
inline constexpr std::array upper_range_responses{process_too_high, process_too_low, span_too_small,
                                                  invalid_span};
inline constexpr std::array lower_range_responses{
    process_too_high, process_too_low,
    response_text{14, "the upper range value was pushed to the transducer's limit"}, invalid_span};
inline constexpr std::array zero_responses{process_too_high, process_too_low};
inline constexpr std::array fixed_current_responses{current_not_active};
inline constexpr std::array trim_responses{
    response_text{9, "the loop current is not fixed at the value that this trim needs"},
    current_not_active};

}  // namespace detail

/// Command 34.
struct write_damping {
  static constexpr command_info info{34, "write_damping", effect::write,
                                     "Sets the damping of the PV", detail::damping_responses};
  float_seconds damping{};

  void describe(fields& field) { field("damping", damping, {.min = 0}); }
  using reply = write_damping;
};

/// Command 35. The unit applies to the range alone. `upper` below `lower` reverses the output.
struct write_range {
  static constexpr command_info info{35, "write_range", effect::write,
                                     "Sets the values of the PV that give 20 mA and 4 mA",
                                     detail::range_responses};
  hart::unit unit = unit::not_used;
  float upper = no_value;
  float lower = no_value;

  void describe(fields& field) {
    field("unit", unit, {.open = true});
    field("upper", upper, {.summary = "gives 20 mA"});
    field("lower", lower, {.summary = "gives 4 mA"});
    field.require(upper != lower, "upper and lower must differ");
  }

  /// Points out a range that reverses the output.
  [[nodiscard]] std::string consequence() const;
  using reply = write_range;
};

/// Command 36.
struct set_upper_range {
  static constexpr command_info info{36, "set_upper_range", effect::action,
                                     "Takes the present PV as the upper range value",
                                     detail::upper_range_responses};
  using reply = no_fields;
};

/// Command 37. The upper range value moves with it.
struct set_lower_range {
  static constexpr command_info info{37, "set_lower_range", effect::action,
                                     "Takes the present PV as the lower range value",
                                     detail::lower_range_responses};
  using reply = no_fields;
};

/// Command 40. While the current is fixed, it says nothing of the process.
struct fix_loop_current {
  static constexpr command_info info{40, "fix_loop_current", hart::effect::action,
                                     "Fixes the loop current, or releases it",
                                     detail::fixed_current_responses};
  float current = 0;  ///< In mA; 0 releases it.

  void describe(fields& field) {
    field("current", current, {.min = 0, .unit = "mA", .summary = "0 releases it"});
  }

  /// Fixing the current is an action; releasing it is a write.
  [[nodiscard]] hart::effect effect() const {
    return current == 0 ? hart::effect::write : hart::effect::action;
  }

  /// Names the current that the control system will see.
  [[nodiscard]] std::string consequence() const;
  using reply = fix_loop_current;
};

/// Command 43.
struct zero_primary_variable {
  static constexpr command_info info{43, "zero_primary_variable", effect::action,
                                     "Trims the PV so that the applied process reads zero",
                                     detail::zero_responses};
  using reply = no_fields;
};

/// Command 44.
struct write_primary_unit {
  static constexpr command_info info{44, "write_primary_unit", effect::write,
                                     "Sets the unit of the PV, its range and its limits"};
  hart::unit unit = unit::not_used;

  void describe(fields& field) { field("unit", unit, {.open = true}); }
  using reply = write_primary_unit;
};

/// Command 45. Fix the current at 4 mA first.
struct trim_current_zero {
  static constexpr command_info info{45, "trim_current_zero", effect::action,
                                     "Trims the loop current at 4 mA to a meter's reading",
                                     detail::trim_responses};
  float measured = no_value;  ///< In mA.

  void describe(fields& field) { field("measured", measured, {.min = 0, .unit = "mA"}); }
  using reply = trim_current_zero;
};

/// Command 46. Fix the current at 20 mA first.
struct trim_current_gain {
  static constexpr command_info info{46, "trim_current_gain", effect::action,
                                     "Trims the loop current at 20 mA to a meter's reading",
                                     detail::trim_responses};
  float measured = no_value;  ///< In mA.

  void describe(fields& field) { field("measured", measured, {.min = 0, .unit = "mA"}); }
  using reply = trim_current_gain;
};

/// Command 47.
struct write_transfer_function {
  static constexpr command_info info{47, "write_transfer_function", effect::write,
                                     "Sets how the loop current follows the PV"};
  hart::transfer_function transfer_function{};

  void describe(fields& field) { field("transfer_function", transfer_function, {.open = true}); }
  using reply = write_transfer_function;
};

/// Command 49.
struct write_transducer_serial {
  static constexpr command_info info{49, "write_transducer_serial", effect::write,
                                     "Sets the serial number of the PV's transducer"};
  std::uint32_t serial_number = 0;

  void describe(fields& field) { field("serial_number", serial_number, {.size = 3}); }
  using reply = write_transducer_serial;
};

}  // namespace hart
