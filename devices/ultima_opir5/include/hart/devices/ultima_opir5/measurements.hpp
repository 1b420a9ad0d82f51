#pragma once

#include <hart/devices/ultima_opir5/codes.hpp>

namespace hart::ultima_opir5 {

/// An analogue output, in mA.
struct output_current {
  float current{};

  void describe(fields& field) { field("current", current, {.step = 0.001, .unit = "mA"}); }
};

/// The mode; normally one flag.
struct mode_flags {
  flags<operating_mode> mode{};

  void describe(fields& field) { field("mode", mode); }
};

/// A set of faults.
struct fault_flags {
  flags<fault> faults{};

  void describe(fields& field) { field("faults", faults); }
};

/// 5500 for an OPIR-5.
struct model_number {
  std::uint16_t number{};

  void describe(fields& field) { field("number", number); }
};

/// A revision, such as `B`.
struct revision_letters {
  text revision{};

  void describe(fields& field) {
    field("revision", revision, {.size = 2});
    if (revision.view().starts_with(' ')) revision = text{revision.view().substr(1)};
  }
};

/// From 0 to 100.
struct percentage {
  std::uint16_t percent{};

  void describe(fields& field) { field("percent", percent, {.unit = "%"}); }
};

/// A ratio of the optical signals, unscaled.
struct signal_ratio {
  std::uint16_t ratio{};

  void describe(fields& field) { field("ratio", ratio); }
};

/// Gas as a percentage of full scale, from -9 to 106.
struct gas_level {
  std::int16_t level{};

  void describe(fields& field) { field("level", level, {.unit = "%FS"}); }
};

/// The unit of measurement. HART's unit codes 161 and 139 are understood too.
struct gas_units {
  gas_unit unit{};

  void describe(fields& field) {
    field("unit", unit);
    if (unit == gas_unit{161}) unit = gas_unit::lel_m;
    if (unit == gas_unit{139}) unit = gas_unit::ppm_m;
  }
};

/// Gas along the path, in ppm·m.
struct gas_amount {
  std::int32_t gas{};

  void describe(fields& field) { field("gas", gas, {.unit = "ppm·m"}); }
};

/// What the front panel shows.
struct display_content {
  std::uint8_t leds = 0;  ///< The manual does not say which bit is which.
  text digits{};

  void describe(fields& field) {
    field("leds", leds);
    field("digits", digits, {.size = 3});
  }
};

/// What the detector is calibrated for.
struct gas_identity {
  gas_type gas{};

  void describe(fields& field) { field("gas", gas); }
};

/// Reads analogue output 1, of the LEL·m scale.
struct read_analogue_output_1 {
  static constexpr command_info info = detail::reads(0x0000, "read_analogue_output_1",
                                                     "Reads analogue output 1, of the LEL·m scale");
  using reply = output_current;
};

/// Reads the operating mode.
struct read_mode {
  static constexpr command_info info =
      detail::reads(0x0001, "read_mode", "Reads the operating mode");
  using reply = mode_flags;
};

/// Reads the faults whose delay has passed.
struct read_faults {
  static constexpr command_info info =
      detail::reads(0x0002, "read_faults", "Reads the faults whose delay has passed");
  using reply = fault_flags;
};

/// Reads the model number.
struct read_model {
  static constexpr command_info info =
      detail::reads(0x0004, "read_model", "Reads the model number");
  using reply = model_number;
};

/// Reads the software revision.
struct read_software_revision {
  static constexpr command_info info =
      detail::reads(0x0005, "read_software_revision", "Reads the software revision");
  using reply = revision_letters;
};

/// Reads how much of the beam is blocked.
struct read_beam_block {
  static constexpr command_info info =
      detail::reads(0x0006, "read_beam_block", "Reads how much of the beam is blocked");
  using reply = percentage;
};

/// Reads the adjusted ratio.
struct read_adjusted_ratio {
  static constexpr command_info info =
      detail::reads(0x000A, "read_adjusted_ratio", "Reads the adjusted ratio");
  using reply = signal_ratio;
};

/// Reads the gas on the ppm·m scale.
struct read_ppm_level {
  static constexpr command_info info =
      detail::reads(0x000D, "read_ppm_level", "Reads the gas on the ppm·m scale");
  using reply = gas_level;
};

/// Reads the gas on the LEL·m scale.
struct read_lel_level {
  static constexpr command_info info =
      detail::reads(0x000E, "read_lel_level", "Reads the gas on the LEL·m scale");
  using reply = gas_level;
};

/// Reads the unit of measurement.
struct read_gas_units {
  static constexpr command_info info =
      detail::reads(0x0011, "read_gas_units", "Reads the unit of measurement");
  using reply = gas_units;
};

/// Reads the gas in ppm·m.
struct read_ppm_value {
  static constexpr command_info info =
      detail::reads(0x0012, "read_ppm_value", "Reads the gas in ppm·m", 2);
  using reply = gas_amount;
};

/// Reads the faults, without their delay.
struct read_quick_faults {
  static constexpr command_info info =
      detail::reads(0x0017, "read_quick_faults", "Reads the faults, without their delay");
  using reply = fault_flags;
};

/// Reads the bits behind a miscellaneous fault.
struct read_miscellaneous_faults {
  static constexpr command_info info = detail::reads(0x001B, "read_miscellaneous_faults",
                                                     "Reads the bits behind a miscellaneous fault");
  using reply = raw_register;
};

/// Reads the adjusted ratio of the LEL·m scale.
struct read_lel_adjusted_ratio {
  static constexpr command_info info = detail::reads(0x001C, "read_lel_adjusted_ratio",
                                                     "Reads the adjusted ratio of the LEL·m scale");
  using reply = signal_ratio;
};

/// Reads the front panel.
struct read_display {
  static constexpr command_info info =
      detail::reads(0x002A, "read_display", "Reads the front panel", 2);
  using reply = display_content;
};

/// Reads analogue output 2, of the ppm·m scale.
struct read_analogue_output_2 {
  static constexpr command_info info = detail::reads(0x002C, "read_analogue_output_2",
                                                     "Reads analogue output 2, of the ppm·m scale");
  using reply = output_current;
};

/// Reads the output of the LEL·m range.
struct read_lel_output {
  static constexpr command_info info =
      detail::reads(0x0030, "read_lel_output", "Reads the output of the LEL·m range");
  using reply = output_current;
};

/// Reads the output of the ppm·m range.
struct read_ppm_output {
  static constexpr command_info info =
      detail::reads(0x0031, "read_ppm_output", "Reads the output of the ppm·m range");
  using reply = output_current;
};

/// Reads the stage within the operating mode.
struct read_sub_mode {
  static constexpr command_info info =
      detail::reads(0x0034, "read_sub_mode", "Reads the stage within the operating mode");
  using reply = raw_register;
};

/// Reads how much of the signal reaches the receiver.
struct read_alignment {
  static constexpr command_info info =
      detail::reads(0x0035, "read_alignment", "Reads how much of the signal reaches the receiver");
  using reply = percentage;
};

/// Reads the hardware revision.
struct read_hardware_revision {
  static constexpr command_info info =
      detail::reads(0x0036, "read_hardware_revision", "Reads the hardware revision");
  using reply = revision_letters;
};

/// Reads the calibration gas.
struct read_gas_id {
  static constexpr command_info info =
      detail::reads(0x008D, "read_gas_id", "Reads the calibration gas");
  using reply = gas_identity;
};

}  // namespace hart::ultima_opir5
