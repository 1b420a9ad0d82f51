#pragma once

#include <hart/devices/excalibur_7000/codes.hpp>

namespace hart::excalibur_7000 {

/// What the device works out from the level.
enum class measurement_mode : std::uint8_t { level_only = 1, level_and_volume, level_and_flow };
BOOST_DESCRIBE_ENUM(measurement_mode, level_only, level_and_volume, level_and_flow)

/// Command 131.
struct write_measurement_mode {
  static constexpr command_info info =
      detail::excalibur::own(131, "write_measurement_mode", effect::write,
                             "Sets whether volume or flow is derived from the level");
  measurement_mode mode = measurement_mode::level_only;

  void describe(fields& field) { field("mode", mode); }
  using reply = write_measurement_mode;
};

/// Command 130.
struct read_measurement_mode {
  static constexpr command_info info =
      detail::excalibur::own(130, "read_measurement_mode", effect::read,
                             "Reads whether volume or flow is derived from the level");
  using reply = write_measurement_mode;
};

/// Command 133. Each field is a display variable code, of which the manual has no list.
struct write_display_setup {
  static constexpr command_info info = detail::excalibur::own(
      133, "write_display_setup", effect::write, "Sets what the front panel shows");
  std::uint8_t pv_display = 0;
  std::uint8_t setpoint_display = 0;
  std::uint8_t top_line = 0;
  std::uint8_t bottom_line = 0;

  void describe(fields& field) {
    field("pv_display", pv_display);
    field("setpoint_display", setpoint_display);
    field("top_line", top_line);
    field("bottom_line", bottom_line);
  }
  using reply = write_display_setup;
};

/// Command 132.
struct read_display_setup {
  static constexpr command_info info = detail::excalibur::own(
      132, "read_display_setup", effect::read, "Reads what the front panel shows");
  using reply = write_display_setup;
};

/// Command 156.
struct write_test_control {
  static constexpr command_info info =
      detail::excalibur::own(156, "write_test_control", effect::action, "Selects a self-test mode");
  std::uint8_t test = 0;  ///< The manual lists no codes.

  void describe(fields& field) { field("test", test); }
  using reply = write_test_control;
};

/// Command 159. See `level_trim` for both points.
struct trim_low_level {
  static constexpr command_info info = detail::excalibur::own(
      159, "trim_low_level", effect::action, "Takes the present level as the low calibration point",
      detail::excalibur::unit_responses);
  hart::unit unit = unit::not_used;
  float level = no_value;

  void describe(fields& field) {
    detail::excalibur::describe_length_unit(field, unit);
    field("level", level, {.min = 0});
  }
  using reply = trim_low_level;
};

/// Command 160. It must lie 5 % of the maximum level above the low point.
struct trim_high_level {
  static constexpr command_info info = detail::excalibur::own(
      160, "trim_high_level", effect::action,
      "Takes the present level as the high calibration point", detail::excalibur::unit_responses);
  hart::unit unit = unit::not_used;
  float level = no_value;

  void describe(fields& field) {
    detail::excalibur::describe_length_unit(field, unit);
    field("level", level, {.min = 0});
  }
  using reply = trim_high_level;
};

/// Command 174. Command 54 reads it back.
struct write_sensor_limit {
  static constexpr command_info info = detail::excalibur::own(
      174, "write_sensor_limit", effect::write, "Sets the maximum level, volume or flow",
      detail::excalibur::unit_responses);
  excalibur_7000::variable variable{};
  hart::unit unit = unit::not_used;
  float upper_limit = no_value;

  void describe(fields& field) {
    detail::excalibur::describe_measurement(field, variable);
    field("unit", unit, {.open = true});
    field("upper_limit", upper_limit, {.min = 0});
    detail::excalibur::require_unit_of(field, variable, unit);
    field.require(upper_limit != 0, "upper_limit must be above 0");
  }
  using reply = write_sensor_limit;
};

}  // namespace hart::excalibur_7000
