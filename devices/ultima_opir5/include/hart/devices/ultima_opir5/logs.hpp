#pragma once

#include <hart/devices/ultima_opir5/codes.hpp>

namespace hart::ultima_opir5 {

/// Whether anything was logged since the flag was cleared.
struct event_flag {
  bool logged{};

  void describe(fields& field) { field("logged", logged, {.size = 2}); }
};

/// What to clear.
struct event_reset_choice {
  event_reset clear = event_reset::event_flag;

  void describe(fields& field) { field("clear", clear); }
};

/// The seconds counter that stamps events.
struct running_time {
  std::chrono::seconds run_time{};

  void describe(fields& field) { field("run_time", run_time); }
};

/// A moment from 2001 to 2099.
struct clock_time {
  date_time time{};

  void describe(fields& field) {
    field("time", time, {.layout = "YMDhms", .epoch = 2000});
    const int year{time.date.year()};
    field.require(year >= 2001 && year <= 2099, "the year must be from 2001 to 2099");
  }
};

/// Whether the clock is still to be set since power-up.
struct power_cycle_flag {
  bool power_cycled{};

  void describe(fields& field) { field("power_cycled", power_cycled, {.size = 2}); }
};

/// Which entry every log shows; 0 is the newest.
struct event_index {
  std::uint16_t index{};

  void describe(fields& field) { field("index", index, {.min = 0, .max = 9}); }
};

/// All that were counted; a log keeps the last ten.
struct event_count {
  std::uint16_t count{};

  void describe(fields& field) { field("count", count); }
};

/// When something happened.
struct log_entry {
  std::chrono::seconds run_time{};
  date_time time{};

  void describe(fields& field) {
    field("run_time", run_time);
    field("time", time, {.layout = "YMDhms", .epoch = 2000});
  }
};

/// An entry of the fault log.
struct fault_entry : log_entry {
  flags<fault> faults{};

  void describe(fields& field) {
    log_entry::describe(field);
    field("faults", faults);
  }
};

/// An entry of the calibration log.
struct calibration_entry : log_entry {
  calibration_kind kind{};

  void describe(fields& field) {
    log_entry::describe(field);
    field("kind", kind);
  }
};

/// Reads whether an event has been logged.
struct read_event_flag {
  static constexpr command_info info =
      detail::reads(0x00AF, "read_event_flag", "Reads whether an event has been logged");
  using reply = event_flag;
};

/// Reads the event reset register.
struct read_event_reset {
  static constexpr command_info info =
      detail::reads(0x00B0, "read_event_reset", "Reads the event reset register");
  using reply = raw_register;
};

/// Clears all logs, or the event flag.
struct write_event_reset : event_reset_choice {
  static constexpr command_info info = detail::writes(0x00B0, "write_event_reset", effect::action,
                                                      "Clears all logs, or the event flag");
  using reply = event_reset_choice;
};

/// Reads the run time.
struct read_run_time {
  static constexpr command_info info =
      detail::reads(0x00B1, "read_run_time", "Reads the run time", 2);
  using reply = running_time;
};

/// Sets the run time.
struct write_run_time : running_time {
  static constexpr command_info info =
      detail::writes(0x00B1, "write_run_time", effect::write, "Sets the run time", 2);
  using reply = running_time;
};

/// Reads the clock.
struct read_clock {
  static constexpr command_info info = detail::reads(0x00B3, "read_clock", "Reads the clock", 3);
  using reply = clock_time;
};

/// Sets the clock.
struct write_clock : clock_time {
  static constexpr command_info info =
      detail::writes(0x00B3, "write_clock", effect::write, "Sets the clock", 3);
  using reply = clock_time;
};

/// Reads whether the clock is unset since power-up.
struct read_power_cycled {
  static constexpr command_info info =
      detail::reads(0x00B6, "read_power_cycled", "Reads whether the clock is unset since power-up");
  using reply = power_cycle_flag;
};

/// Reads which entry the logs show.
struct read_event_index {
  static constexpr command_info info =
      detail::reads(0x00B7, "read_event_index", "Reads which entry the logs show");
  using reply = event_index;
};

/// Chooses the entry that the logs show.
struct select_event : event_index {
  static constexpr command_info info =
      detail::writes(0x00B7, "select_event", effect::read, "Chooses the entry that the logs show");
  using reply = event_index;
};

/// Reads the selected entry of the warning log.
struct read_warning_event {
  static constexpr command_info info =
      detail::reads(0x00B8, "read_warning_event", "Reads the selected entry of the warning log", 5);
  using reply = log_entry;
};

/// Reads the number of warning events.
struct read_warning_count {
  static constexpr command_info info =
      detail::reads(0x00BF, "read_warning_count", "Reads the number of warning events");
  using reply = event_count;
};

/// Reads the selected entry of the alarm log.
struct read_alarm_event {
  static constexpr command_info info =
      detail::reads(0x00C0, "read_alarm_event", "Reads the selected entry of the alarm log", 5);
  using reply = log_entry;
};

/// Reads the number of alarm events.
struct read_alarm_count {
  static constexpr command_info info =
      detail::reads(0x00C7, "read_alarm_count", "Reads the number of alarm events");
  using reply = event_count;
};

/// Reads the selected entry of the fault log.
struct read_fault_event {
  static constexpr command_info info =
      detail::reads(0x00C8, "read_fault_event", "Reads the selected entry of the fault log", 6);
  using reply = fault_entry;
};

/// Reads the number of fault events.
struct read_fault_count {
  static constexpr command_info info =
      detail::reads(0x00CF, "read_fault_count", "Reads the number of fault events");
  using reply = event_count;
};

/// Reads the selected entry of the maintenance log.
struct read_maintenance_event {
  static constexpr command_info info = detail::reads(
      0x00D0, "read_maintenance_event", "Reads the selected entry of the maintenance log", 5);
  using reply = log_entry;
};

/// Reads the number of maintenance events.
struct read_maintenance_count {
  static constexpr command_info info =
      detail::reads(0x00D7, "read_maintenance_count", "Reads the number of maintenance events");
  using reply = event_count;
};

/// Reads the selected entry of the calibration log.
struct read_calibration_event {
  static constexpr command_info info = detail::reads(
      0x00D8, "read_calibration_event", "Reads the selected entry of the calibration log", 6);
  using reply = calibration_entry;
};

/// Reads the number of calibration events.
struct read_calibration_count {
  static constexpr command_info info =
      detail::reads(0x00DF, "read_calibration_count", "Reads the number of calibration events");
  using reply = event_count;
};

}  // namespace hart::ultima_opir5
