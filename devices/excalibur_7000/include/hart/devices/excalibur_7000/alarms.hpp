#pragma once

#include <hart/devices/excalibur_7000/codes.hpp>

namespace hart::excalibur_7000 {

/// The eight alarms: on a process variable, on the PID setpoint, and on the analogue output.
enum class alarm_id : std::uint8_t {
  process_1,
  process_2,
  process_3,
  process_4,
  setpoint_1,
  setpoint_2,
  output_1,
  output_2
};
BOOST_DESCRIBE_ENUM(alarm_id, process_1, process_2, process_3, process_4, setpoint_1, setpoint_2,
                    output_1, output_2)

/// Whether the gap between tripping and clearing is fixed, or lies between the two setpoints.
enum class alarm_type : std::uint8_t { fixed_differential = 1, adjustable_differential };
BOOST_DESCRIBE_ENUM(alarm_type, fixed_differential, adjustable_differential)

/// The side on which an alarm fails safe.
enum class failsafe_mode : std::uint8_t { low_level, high_level };
BOOST_DESCRIBE_ENUM(failsafe_mode, low_level, high_level)

/// Command 162.
struct read_alarm {
  static constexpr command_info info =
      detail::excalibur::own(162, "read_alarm", effect::read, "Reads the settings of one alarm");
  alarm_id alarm{};

  void describe(fields& field) { field("alarm", alarm); }

  struct reply {
    alarm_id alarm{};
    std::uint8_t status = 0;  ///< The manual lists no codes.
    std::uint8_t source = 0;  ///< The manual lists no codes.
    alarm_type type = alarm_type::fixed_differential;
    failsafe_mode failsafe{};
    std::uint8_t relay = 0;  ///< The manual lists no codes.
    float high_setpoint = no_value;
    float low_setpoint = no_value;
    float_seconds on_delay{};
    float_seconds off_delay{};

    void describe(fields& field) {
      field("alarm", alarm);
      field("status", status);
      field("source", source);
      field("type", type);
      field("failsafe", failsafe);
      field("relay", relay);
      field("high_setpoint", high_setpoint);
      field("low_setpoint", low_setpoint);
      field("on_delay", on_delay);
      field("off_delay", off_delay);
    }
  };
};

/// Command 163.
struct write_alarm_status {
  static constexpr command_info info = detail::excalibur::own(
      163, "write_alarm_status", effect::write, "Sets an alarm's status code");
  alarm_id alarm{};
  std::uint8_t status = 0;  ///< The manual lists no codes.

  void describe(fields& field) {
    field("alarm", alarm);
    field("status", status);
  }
  using reply = write_alarm_status;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

/// Command 164.
struct write_alarm_source {
  static constexpr command_info info = detail::excalibur::own(
      164, "write_alarm_source", effect::write, "Chooses what an alarm watches");
  alarm_id alarm{};
  std::uint8_t source = 0;  ///< The manual lists no codes.

  void describe(fields& field) {
    field("alarm", alarm);
    field("source", source);
  }
  using reply = write_alarm_source;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

/// Command 165.
struct write_alarm_type {
  static constexpr command_info info =
      detail::excalibur::own(165, "write_alarm_type", effect::write,
                             "Gives an alarm a fixed or an adjustable differential");
  alarm_id alarm{};
  alarm_type type = alarm_type::fixed_differential;

  void describe(fields& field) {
    field("alarm", alarm);
    field("type", type);
  }
  using reply = write_alarm_type;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

/// Command 166.
struct write_alarm_failsafe {
  static constexpr command_info info = detail::excalibur::own(
      166, "write_alarm_failsafe", effect::write, "Sets an alarm's failsafe side");
  alarm_id alarm{};
  failsafe_mode failsafe{};

  void describe(fields& field) {
    field("alarm", alarm);
    field("failsafe", failsafe);
  }
  using reply = write_alarm_failsafe;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

/// Command 167.
struct write_alarm_relay {
  static constexpr command_info info =
      detail::excalibur::own(167, "write_alarm_relay", effect::write, "Chooses an alarm's relay");
  alarm_id alarm{};
  std::uint8_t relay = 0;  ///< The manual lists no codes.

  void describe(fields& field) {
    field("alarm", alarm);
    field("relay", relay);
  }
  using reply = write_alarm_relay;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

/// Command 168.
struct write_alarm_low_setpoint {
  static constexpr command_info info = detail::excalibur::own(
      168, "write_alarm_low_setpoint", effect::write, "Sets an alarm's low setpoint");
  alarm_id alarm{};
  float low_setpoint = no_value;

  void describe(fields& field) {
    field("alarm", alarm);
    field("low_setpoint", low_setpoint);
  }
  using reply = write_alarm_low_setpoint;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

/// Command 169.
struct write_alarm_high_setpoint {
  static constexpr command_info info = detail::excalibur::own(
      169, "write_alarm_high_setpoint", effect::write, "Sets an alarm's high setpoint");
  alarm_id alarm{};
  float high_setpoint = no_value;

  void describe(fields& field) {
    field("alarm", alarm);
    field("high_setpoint", high_setpoint);
  }
  using reply = write_alarm_high_setpoint;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

/// Command 170.
struct write_alarm_on_delay {
  static constexpr command_info info = detail::excalibur::own(
      170, "write_alarm_on_delay", effect::write, "Sets how long an alarm waits to trip");
  alarm_id alarm{};
  float_seconds on_delay{};

  void describe(fields& field) {
    field("alarm", alarm);
    field("on_delay", on_delay, {.min = 0});
  }
  using reply = write_alarm_on_delay;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

/// Command 171.
struct write_alarm_off_delay {
  static constexpr command_info info = detail::excalibur::own(
      171, "write_alarm_off_delay", effect::write, "Sets how long an alarm waits to clear");
  alarm_id alarm{};
  float_seconds off_delay{};

  void describe(fields& field) {
    field("alarm", alarm);
    field("off_delay", off_delay, {.min = 0});
  }
  using reply = write_alarm_off_delay;

  /// Names the alarm, whose code counts from 0.
  [[nodiscard]] std::string consequence() const;
};

}  // namespace hart::excalibur_7000
