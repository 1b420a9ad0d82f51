#pragma once

#include <hart/commands/burst.hpp>
#include <hart/commands/device_variables.hpp>
#include <hart/devices/excalibur_7000/codes.hpp>

// The common-practice commands whose form, limits or codes are the Excalibur's own. For the others,
// use those of namespace `hart`.

namespace hart::detail::excalibur {
inline constexpr std::array rounding_responses{response_text{8, "set to the nearest 0.1 s"}};
}  // namespace hart::detail::excalibur

namespace hart::excalibur_7000 {

/// The first byte of the additional status.
enum class fault : std::uint8_t { calibration_failure = 0x08, pfm_failure = 0x10 };
BOOST_DESCRIBE_ENUM(fault, calibration_failure, pfm_failure)

/// The second byte: a bit for each `alarm_id`.
enum class tripped_alarm : std::uint8_t {
  process_1 = 0x01,
  process_2 = 0x02,
  process_3 = 0x04,
  process_4 = 0x08,
  setpoint_1 = 0x10,
  setpoint_2 = 0x20,
  output_1 = 0x40,
  output_2 = 0x80
};
BOOST_DESCRIBE_ENUM(tripped_alarm, process_1, process_2, process_3, process_4, setpoint_1,
                    setpoint_2, output_1, output_2)

/// One slot of command 33.
struct variable_value {
  excalibur_7000::variable variable{};
  hart::unit unit = unit::not_used;
  float value = no_value;

  void describe(fields& field) {
    field("variable", variable);
    field("unit", unit);
    field("value", value);
  }
};

/// Command 33.
struct read_variable_values {
  static constexpr command_info info = detail::excalibur::own(
      33, "read_variable_values", effect::read, "Reads up to four transmitter variables");
  list<variable, 4> codes{};

  void describe(fields& field) { field("codes", codes, {.min_items = 1}); }

  struct reply {
    list<variable_value, 4> slots{};

    void describe(fields& field) { field("slots", slots, {.min_items = 1}); }
  };
};

/// Command 34.
struct write_damping {
  static constexpr command_info info =
      detail::excalibur::own(34, "write_damping", effect::write, "Sets the damping of the PV",
                             detail::excalibur::rounding_responses);
  float_seconds damping{};

  void describe(fields& field) { field("damping", damping, {.min = 0, .max = 100}); }
  using reply = write_damping;
};

/// Command 38.
struct reset_configuration_changed {
  static constexpr command_info info = detail::excalibur::own(
      38, "reset_configuration_changed", effect::write, "Clears the configuration-changed flag");
  using reply = no_fields;
};

/// Command 48.
struct read_additional_status {
  static constexpr command_info info = detail::excalibur::own(
      48, "read_additional_status", effect::read, "Reads the faults and the tripped alarms");

  struct reply {
    flags<fault> faults{};
    flags<tripped_alarm> alarms{};

    void describe(fields& field) {
      field("faults", faults);
      field("alarms", alarms);
    }
  };
};

/// Command 51.
struct write_assignments {
  static constexpr command_info info = detail::excalibur::own(
      51, "write_assignments", effect::write, "Sets which variables are PV, SV, TV and QV");
  std::array<variable, 4> variables{};

  void describe(fields& field) {
    field("variables", variables, {.summary = "for PV, SV, TV and QV"});
  }
  using reply = write_assignments;
};

/// Command 50.
struct read_assignments {
  static constexpr command_info info = detail::excalibur::own(
      50, "read_assignments", effect::read, "Reads which variables are PV, SV, TV and QV");
  using reply = write_assignments;
};

/// Command 53.
struct write_variable_unit {
  static constexpr command_info info = detail::excalibur::own(
      53, "write_variable_unit", effect::write, "Sets the unit of a transmitter variable",
      detail::variable_unit_responses);
  excalibur_7000::variable variable{};
  hart::unit unit = unit::not_used;

  void describe(fields& field) {
    field("variable", variable);
    field("unit", unit, {.open = true});
    detail::excalibur::require_unit_of(field, variable, unit);
  }
  using reply = write_variable_unit;

  /// Warns of the numbers that carry no unit.
  [[nodiscard]] std::string consequence() const;
};

/// Command 54.
struct read_variable_information {
  static constexpr command_info info =
      detail::excalibur::own(54, "read_variable_information", effect::read,
                             "Reads the limits and damping of a transmitter variable");
  excalibur_7000::variable variable{};

  void describe(fields& field) { field("variable", variable); }

  struct reply {
    excalibur_7000::variable variable{};
    std::uint32_t serial_number = 0;
    hart::unit unit = unit::not_used;
    float upper_limit = no_value;
    float lower_limit = no_value;
    float_seconds damping{};

    void describe(fields& field) {
      field("variable", variable);
      field("serial_number", serial_number, {.size = 3});
      field("unit", unit);
      field("upper_limit", upper_limit);
      field("lower_limit", lower_limit);
      field("damping", damping);
    }
  };
};

/// Command 55.
struct write_variable_damping {
  static constexpr command_info info = detail::excalibur::own(
      55, "write_variable_damping", effect::write, "Sets the damping of a transmitter variable",
      detail::excalibur::rounding_responses);
  excalibur_7000::variable variable{};
  float_seconds damping{};

  void describe(fields& field) {
    field("variable", variable);
    field("damping", damping, {.min = 0, .max = 100});
  }
  using reply = write_variable_damping;
};

/// Command 56.
struct write_variable_serial {
  static constexpr command_info info =
      detail::excalibur::own(56, "write_variable_serial", effect::write,
                             "Sets the serial number of a transmitter variable's sensor");
  excalibur_7000::variable variable{};
  std::uint32_t serial_number = 0;

  void describe(fields& field) {
    field("variable", variable);
    field("serial_number", serial_number, {.size = 3});
  }
  using reply = write_variable_serial;
};

/// Command 107.
struct write_burst_variables {
  static constexpr command_info info = detail::excalibur::own(
      107, "write_burst_variables", effect::write, "Chooses the variables of a burst command 33");
  std::array<variable, 4> variables{};

  void describe(fields& field) { field("variables", variables, {.summary = "for the four slots"}); }
  using reply = write_burst_variables;
};

/// Command 108.
struct write_burst_command {
  static constexpr command_info info = detail::excalibur::own(
      108, "write_burst_command", effect::write, "Chooses the command whose reply is burst");
  std::uint8_t command = 0;

  void describe(fields& field) { field("command", command); }
  using reply = write_burst_command;
};

/// Command 109. A loop has room for one bursting device.
struct write_burst_mode {
  static constexpr command_info info = detail::excalibur::own(
      109, "write_burst_mode", effect::write, "Switches burst mode on or off");
  burst_control control = burst_control::off;

  void describe(fields& field) { field("control", control, {.max = 1}); }
  using reply = write_burst_mode;
};

}  // namespace hart::excalibur_7000
