#pragma once

#include <hart/devices/excalibur_7000/codes.hpp>

namespace hart::excalibur_7000 {

/// Whether the loop current is the output of the PID controller, or a measurement.
enum class pid_state : std::uint8_t { off, on };
BOOST_DESCRIBE_ENUM(pid_state, off, on)

/// Command 134.
struct read_pid {
  static constexpr command_info info = detail::excalibur::own(
      134, "read_pid", effect::read, "Reads the PID controller's state, output and tuning");

  struct reply {
    pid_state state = pid_state::off;
    std::uint8_t reserved = 0;       ///< The manual gives it no name.
    std::uint8_t autotune_mode = 0;  ///< The manual lists no codes.
    float output = no_value;
    float gain = no_value;
    float reset = no_value;
    float rate = no_value;

    void describe(fields& field) {
      field("state", state);
      field("reserved", reserved);
      field("autotune_mode", autotune_mode);
      field("output", output);
      field("gain", gain);
      field("reset", reset);
      field("rate", rate);
    }
  };
};

/// Command 136.
struct write_pid_state {
  static constexpr command_info info = detail::excalibur::own(
      136, "write_pid_state", effect::write, "Switches the PID controller on or off");
  pid_state state = pid_state::off;

  void describe(fields& field) { field("state", state); }
  using reply = write_pid_state;

  /// What the loop current will then mean.
  [[nodiscard]] std::string consequence() const;
};

/// Command 137.
struct write_pid_setpoint {
  static constexpr command_info info =
      detail::excalibur::own(137, "write_pid_setpoint", effect::write, "Sets the PID setpoint",
                             detail::excalibur::unit_responses);
  hart::unit unit = unit::not_used;
  float setpoint = no_value;

  void describe(fields& field) {
    field("unit", unit, {.open = true});
    field("setpoint", setpoint);
  }
  using reply = write_pid_setpoint;

  /// Says that a running controller acts on it.
  [[nodiscard]] std::string consequence() const;
};

/// Command 135.
struct read_pid_setpoint {
  static constexpr command_info info =
      detail::excalibur::own(135, "read_pid_setpoint", effect::read, "Reads the PID setpoint");
  using reply = write_pid_setpoint;
};

/// Command 138. An action, since a mode may start a tuning run.
struct write_autotune_mode {
  static constexpr command_info info = detail::excalibur::own(
      138, "write_autotune_mode", effect::action, "Selects the AutoTune mode");
  std::uint8_t autotune_mode = 0;  ///< The manual lists no codes.

  void describe(fields& field) { field("autotune_mode", autotune_mode); }
  using reply = write_autotune_mode;
};

/// Command 139.
struct write_pid_tuning {
  static constexpr command_info info = detail::excalibur::own(
      139, "write_pid_tuning", effect::write, "Sets the PID gain, reset and rate");
  float gain = no_value;
  float reset = no_value;
  float rate = no_value;

  void describe(fields& field) {
    field("gain", gain);
    field("reset", reset);
    field("rate", rate);
  }
  using reply = write_pid_tuning;
};

/// Command 140.
struct write_pid_output {
  static constexpr command_info info =
      detail::excalibur::own(140, "write_pid_output", effect::write, "Sets the PID output by hand");
  float output = no_value;

  void describe(fields& field) { field("output", output); }
  using reply = write_pid_output;

  /// Says that it moves what the controller drives.
  [[nodiscard]] std::string consequence() const;
};

/// Command 141. No command reads it back.
struct write_pid_variable {
  static constexpr command_info info =
      detail::excalibur::own(141, "write_pid_variable", effect::write,
                             "Chooses the measurement that the PID controller holds");
  excalibur_7000::variable variable{};

  void describe(fields& field) { detail::excalibur::describe_measurement(field, variable); }
  using reply = write_pid_variable;

  /// Names the measurement.
  [[nodiscard]] std::string consequence() const;
};

}  // namespace hart::excalibur_7000
