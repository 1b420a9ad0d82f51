#pragma once

#include <hart/model/device_clock.hpp>
#include <hart/model/session.hpp>

// What the Observer-i and the FL4000H have in common. Each names these templates for its own model.
namespace hart::general_monitors {

/// How many entries each event log keeps.
inline constexpr unsigned log_capacity = 10;

/// How every log entry begins.
struct event_stamp {
  std::chrono::seconds run_time{};
  date_time time{};

  void describe(fields& field) {
    field("run_time", run_time);
    field("time", time, {.layout = "DMYhms"});
  }
};

/// Command 144.
template <const device_model* Model>
struct clear_event_logs {
  static constexpr command_info info{
      144, "clear_event_logs", effect::action, "Empties all four event logs", {}, Model};
  using reply = no_fields;
};

/// Command 149.
template <const device_model* Model>
struct write_clock {
  static constexpr command_info info{149, "write_clock", effect::write, "Sets the clock",
                                     {},  Model};

  date_time time{};

  void describe(fields& field) { field("time", time, {.layout = "DMYhms"}); }
  using reply = write_clock;
};

/// Command 150.
template <const device_model* Model>
struct read_clock {
  static constexpr command_info info{150, "read_clock", effect::read, "Reads the clock", {}, Model};
  using reply = write_clock<Model>;
};

/// Command 151.
template <const device_model* Model>
struct write_run_time {
  static constexpr command_info info{
      151, "write_run_time", effect::write, "Sets the run time meter", {}, Model};

  std::chrono::seconds run_time{};

  void describe(fields& field) { field("run_time", run_time); }
  using reply = write_run_time;
};

/// Command 152.
template <const device_model* Model>
struct read_run_time {
  static constexpr command_info info{
      152, "read_run_time", effect::read, "Reads the run time meter", {}, Model};
  using reply = write_run_time<Model>;
};

/// Command 154. It changes no setting, and so counts as a read.
template <const device_model* Model>
struct select_event {
  static constexpr command_info info{
      154, "select_event", effect::read, "Chooses the entry that the logs show", {}, Model};

  std::uint8_t index = 0;

  void describe(fields& field) {
    field("index", index, {.max = log_capacity - 1, .summary = "0 is the newest"});
  }
  using reply = select_event;
};

/// Command 155.
template <const device_model* Model>
struct read_event_index {
  static constexpr command_info info{
      155, "read_event_index", effect::read, "Reads which entry the logs show", {}, Model};
  using reply = select_event<Model>;
};

/// Sets the clock by command 149, and reads it back.
template <const device_model* Model>
struct set_clock {
  static constexpr procedure_info info{"set-clock", "Sets the device's clock",
                                       std::chrono::minutes{1}, Model, false};
  std::optional<date_time> time{};  ///< The host's local time by default.

  void describe(fields& field) {
    field("time", time, {.layout = "DMYhms", .summary = "the host's by default"});
  }

  using outcome = clock_change;
  task<outcome> run(session& device, attendant& /*staff*/) const {
    return set_and_check_clock(device.clock(),
                               {[&device] { return read(device); },
                                [&device](date_time wanted) { return write(device, wanted); }},
                               time);
  }

 private:
  static task<date_time> read(session& device) {
    const auto shown = co_await device.execute(read_clock<Model>{});
    co_return shown.time;
  }

  static task<> write(session& device, date_time wanted) {
    co_await device.execute(write_clock<Model>{wanted});
  }
};

}  // namespace hart::general_monitors
