#pragma once

#include <hart/model/fields.hpp>
#include <hart/model/task.hpp>

// What every `set-clock` procedure shares.
namespace hart {

/// The host's local time, to the second.
date_time host_time();

/// The moment `span` later.
date_time operator+(const date_time& moment, duration span);

/// How much later `left` is. Both dates must be `ok()`.
std::chrono::seconds operator-(const date_time& left, const date_time& right);

/// What a device's clock showed before and after it was set.
struct clock_change {
  date_time before{};
  date_time after{};

  void describe(fields& field) {
    field("before", before);
    field("after", after);
  }
};

/// How one type of device reads and writes its clock.
struct clock_access {
  std::function<task<date_time>()> read;
  std::function<task<>(date_time)> write;
  std::chrono::seconds resolution{1};  ///< Times are rounded to the nearest multiple.
};

/// Sets a clock to `time`, or else to the host's, and reads it back.
/// Errors: those of `access`; `errc::procedure_failed` if the clock then shows another time.
task<clock_change> set_and_check_clock(scheduler& clock, clock_access access,
                                       std::optional<date_time> time);

}  // namespace hart
