#pragma once

#include <hart/devices/ultima_opir5/codes.hpp>

namespace hart::ultima_opir5 {

/// A mode to enter.
struct mode_choice {
  operating_mode mode{};

  void describe(fields& field) { field("mode", mode, {.only = {0x0001, 0x0004, 0x0100, 0x0200}}); }
};

/// A relay, whose level may be set from `Least` to `Most` percent of full scale.
template <int Least, int Most>
struct relay_setting {
  std::uint16_t level = 0;
  bool latching = false;
  bool energised = false;  ///< While there is no gas.

  void describe(fields& field) {
    field("level", level,
          {.mask = 0x00FF, .shared = true, .min = Least, .max = Most, .unit = "%FS"});
    field("latching", latching, {.size = 2, .mask = 0x0200, .shared = true});
    field("energised", energised, {.size = 2, .mask = 0x0100});
  }
};

/// The alarm or the warning relay of the LEL·m scale.
using lel_relay = relay_setting<10, 60>;

/// The warning relay of the ppm·m scale.
using ppm_relay = relay_setting<40, 90>;

/// A register that is always written as zero.
struct zero_register {
  void describe(fields& field) { field.padding(2); }
};

/// Whole minutes, up to 60.
struct fault_delay {
  std::chrono::minutes delay{};

  void describe(fields& field) { field("delay", delay, {.size = 2, .min = 0, .max = 3600}); }
};

/// Up to 60 seconds.
struct output_delay {
  std::chrono::seconds delay{};

  void describe(fields& field) { field("delay", delay, {.size = 2, .min = 0, .max = 60}); }
};

/// The lowest output current.
struct hart_minimum {
  minimum_current current{};

  void describe(fields& field) { field("current", current); }
};

/// Whether HART is on.
struct hart_switch {
  bool enabled{};

  void describe(fields& field) { field("enabled", enabled, {.size = 2}); }
};

/// Enters a mode, and leaves the detector in it. The procedures also bring it back.
struct write_mode : mode_choice {
  static constexpr command_info info =
      detail::writes(0x0001, "write_mode", hart::effect::action,
                     "Enters a mode, and leaves the detector in it", 1, detail::mode_responses);

  /// Returning to run mode is a write; entering any other is an action.
  [[nodiscard]] hart::effect effect() const {
    return mode == operating_mode::run ? hart::effect::write : hart::effect::action;
  }
  using reply = mode_choice;

  /// What the mode does to the alarms and the outputs.
  [[nodiscard]] std::string consequence() const;
};

/// Reads the alarm reset register.
struct read_alarm_reset {
  static constexpr command_info info =
      detail::reads(0x0016, "read_alarm_reset", "Reads the alarm reset register");
  using reply = raw_register;
};

/// Releases the latched relays and LEDs.
struct reset_alarms : zero_register {
  static constexpr command_info info = detail::writes(0x0016, "reset_alarms", effect::action,
                                                      "Releases the latched relays and LEDs");
  using reply = zero_register;

  /// Warns that a real alarm is released too.
  [[nodiscard]] static std::string consequence();
};

/// Reads the LEL·m alarm relay.
struct read_lel_alarm {
  static constexpr command_info info =
      detail::reads(0x0018, "read_lel_alarm", "Reads the LEL·m alarm relay");
  using reply = lel_relay;
};

/// Sets the LEL·m alarm relay. Errors: `errc::invalid_value` if below the warning level.
struct write_lel_alarm : lel_relay {
  static constexpr command_info info =
      detail::writes(0x0018, "write_lel_alarm", effect::write, "Sets the LEL·m alarm relay", 1,
                     detail::relay_responses);
  using reply = lel_relay;

  /// Names the relay, and says how it will behave.
  [[nodiscard]] std::string consequence() const;
};

/// Reads the LEL·m warning relay.
struct read_lel_warning {
  static constexpr command_info info =
      detail::reads(0x0019, "read_lel_warning", "Reads the LEL·m warning relay");
  using reply = lel_relay;
};

/// Sets the LEL·m warning relay. Errors: `errc::invalid_value` if above the alarm level.
struct write_lel_warning : lel_relay {
  static constexpr command_info info =
      detail::writes(0x0019, "write_lel_warning", effect::write, "Sets the LEL·m warning relay", 1,
                     detail::relay_responses);
  using reply = lel_relay;

  /// Names the relay, and says how it will behave.
  [[nodiscard]] std::string consequence() const;
};

/// Reads the ppm·m warning relay.
struct read_ppm_warning {
  static constexpr command_info info =
      detail::reads(0x001A, "read_ppm_warning", "Reads the ppm·m warning relay");
  using reply = ppm_relay;
};

/// Sets the ppm·m warning relay.
struct write_ppm_warning : ppm_relay {
  static constexpr command_info info =
      detail::writes(0x001A, "write_ppm_warning", effect::write, "Sets the ppm·m warning relay", 1,
                     detail::relay_responses);
  using reply = ppm_relay;

  /// Names the relay, and says how it will behave.
  [[nodiscard]] std::string consequence() const;
};

/// Reads the time until a blocked beam is a fault.
struct read_beam_block_fault_delay {
  static constexpr command_info info = detail::reads(
      0x002E, "read_beam_block_fault_delay", "Reads the time until a blocked beam is a fault");
  using reply = fault_delay;
};

/// Sets the time until a blocked beam is a fault.
struct write_beam_block_fault_delay : fault_delay {
  static constexpr command_info info =
      detail::writes(0x002E, "write_beam_block_fault_delay", effect::write,
                     "Sets the time until a blocked beam is a fault");
  using reply = fault_delay;
};

/// Reads the time until a blocked beam drops the output.
struct read_beam_block_output_delay {
  static constexpr command_info info =
      detail::reads(0x002F, "read_beam_block_output_delay",
                    "Reads the time until a blocked beam drops the output");
  using reply = output_delay;
};

/// Sets the time until a blocked beam drops the output.
struct write_beam_block_output_delay : output_delay {
  static constexpr command_info info =
      detail::writes(0x002F, "write_beam_block_output_delay", effect::write,
                     "Sets the time until a blocked beam drops the output");
  using reply = output_delay;
};

/// Reads the lowest output current with HART.
struct read_hart_minimum {
  static constexpr command_info info =
      detail::reads(0x0032, "read_hart_minimum", "Reads the lowest output current with HART");
  using reply = hart_minimum;
};

/// Sets the lowest output current with HART.
struct write_hart_minimum : hart_minimum {
  static constexpr command_info info = detail::writes(0x0032, "write_hart_minimum", effect::write,
                                                      "Sets the lowest output current with HART");
  using reply = hart_minimum;
};

/// Reads whether HART is on.
struct read_hart_enabled {
  static constexpr command_info info =
      detail::reads(0x0033, "read_hart_enabled", "Reads whether HART is on");
  using reply = hart_switch;
};

/// Sets whether HART is on.
struct write_hart_enabled : hart_switch {
  static constexpr command_info info =
      detail::writes(0x0033, "write_hart_enabled", effect::write, "Sets whether HART is on");
  using reply = hart_switch;
};

}  // namespace hart::ultima_opir5
