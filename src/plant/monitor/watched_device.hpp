#pragma once

#include <hart/model/session.hpp>
#include <hart/plant/monitor.hpp>

#include "plant/monitor/alarm_memory.hpp"

namespace hart::plant::detail {

/// One device of a monitor: what it last said, and what has changed since.
class watched_device {
 public:
  using finder = std::function<task<std::shared_ptr<session>>()>;

  watched_device(origin source, finder find, std::shared_ptr<const monitor_options> options)
      : source_{std::move(source)}, find_{std::move(find)}, options_{std::move(options)} {}

  /// Finds the device if need be, and reports one sample. False if that is a failure.
  /// Errors: only `errc::cancelled`.
  task<bool> poll();

  /// Uses a burst, if it is this device's. True if the status in it calls for a poll.
  bool on_burst(const address& sender, const reply& published);

 private:
  /// What bursts show of the status.
  struct burst_status {
    std::uint8_t device_status = 0;
    std::uint8_t extended_status = 0;  ///< From the last burst of command 9.

    friend bool operator==(burst_status, burst_status) = default;
  };

  task<> find_device();
  task<sample> take_sample();
  task<> check_set_up();
  void note_health(status_report status);
  void note(change_kind kind, std::string now);

  origin source_;
  finder find_;
  std::shared_ptr<const monitor_options> options_;
  std::shared_ptr<session> session_;
  std::map<change_kind, std::string> known_;
  alarm_memory alarms_;
  std::optional<status_report> status_;  ///< Without what a poll failed to read after it.
  bool had_gap_ = false;                 ///< The last poll had a status, but a later read failed.
  time_point next_check_{};
  std::vector<reading> burst_values_;
  time_point burst_fresh_until_ = time_point::min();
  std::optional<burst_status> burst_status_;
  std::optional<burst_status> polled_burst_status_;  ///< As it was when `status_` was asked for.
};

}  // namespace hart::plant::detail
