#pragma once

#include <hart/sim/generic_device.hpp>

#include <map>

namespace hart::sim {

/// What a simulated Observer-i and FL4000H share: the universal commands of HART 6, the clock, the
/// run time meter and the event logs (commands 144, 149 to 152, 154 and 155).
/// A log is named by the command that reads it.
class general_monitors_device : public generic_device {
 public:
  /// Brings the detector's time up to `now` without a request, so that its outputs follow what has
  /// been applied to it.
  void catch_up(time_point now);

  /// The run time meter, as of the last request. It starts at 30 days.
  [[nodiscard]] std::chrono::seconds run_time() const;

  /// How many events the log has counted since it was cleared.
  [[nodiscard]] std::uint16_t event_count(std::uint16_t log) const;

  /// Adds an entry from `age` ago. `details` follow its stamp, and are padded with zeros.
  void log_event(std::uint16_t log, bytes details = {}, std::chrono::seconds age = {});

 protected:
  /// Overrides the revision and the commands of `options`. The clock starts at 2026-01-01.
  explicit general_monitors_device(generic_options options);

  /// Answers the command `log` with entries that have this many bytes after their stamp.
  void add_log(std::uint16_t log, std::size_t details_size);

  /// Sets `power_cycled`, and selects the newest event.
  void restarted() override;

  bool power_cycled = false;    ///< Cleared by setting the clock or the run time meter.
  bool event_happened = false;  ///< Set by `log_event`.

 private:
  struct event_log {
    std::size_t details_size = 0;
    std::uint16_t count = 0;
    std::deque<bytes> entries;
  };

  void set_times(const date_time& time, std::chrono::seconds meter);

  std::map<std::uint16_t, event_log> logs_;
  std::uint8_t index_ = 0;
  date_time meter_zero_{};  ///< What the clock showed when the meter stood at 0.
};

}  // namespace hart::sim
