#pragma once

#include <hart/commands/codes.hpp>
#include <hart/model/guard.hpp>
#include <hart/model/setting.hpp>

#include "model/plugins/partial_status.hpp"

// What the looks, reports and tests of both detectors share.
namespace hart::general_monitors::detail {

/// The name of the alarm test in `safety_state::held`.
inline constexpr const char* alarm_test_name = "alarm_test";

/// The alarm test as a look shows it.
held_output held_by_alarm_test();

/// The condition for "malfunction" in a status byte, if nothing else explains it.
condition unexplained_malfunction();

/// The status byte that came with a reply.
template <class Reply>
flags<device_status> status_of(const response<Reply>& answered) {
  return {answered.outcome.device_status};
}

/// Notes in `seen` why a part of a look is missing.
/// Errors: throws a link failure, so that the look is repeated, unless that would drop an alarm.
void note_missing(safety_state& seen, const error& failure);

/// One read of a look; empty if it failed. Errors: interrupts; as `note_missing`.
template <command Read>
task<std::optional<response<typename Read::reply>>> look_at(session& device, safety_state& seen) {
  auto answered = co_await attempt(device.execute(Read{}));
  if (answered.has_value()) co_return std::move(*answered);
  co_await throw_if_interrupted();
  note_missing(seen, answered.error());
  co_return std::nullopt;
}

/// A read whose failure must not cost the values that are known already. Errors: interrupts.
template <command Read>
task<std::optional<response<typename Read::reply>>> lesser_read(session& device) {
  auto answered = co_await attempt(device.execute(Read{}));
  if (answered.has_value()) co_return std::move(*answered);
  co_await throw_if_interrupted();
  co_return std::nullopt;
}

/// A value that could not be read.
reading missing_reading(std::string name);

/// Marks every reading that is unmarked or `good` as `poor`: for a "malfunction" that is a mere
/// reminder.
void mark_as_poor(std::vector<reading>& values);

/// Adds the conditions of the status byte, and gives the report. Any failure makes its alarms
/// incomplete.
task<status_report> finish_status(session& device, hart::detail::partial_status& parts,
                                  flags<device_status> status);

/// Starts the alarm test by the command `Switch`, and gives its title for `guard::release`.
template <command Switch>
task<std::string> start_alarm_test(guard& watch) {
  constexpr const char* title = "the alarm test";
  session& device = watch.device();
  watch.if_it_fails(
      "If a relay has stayed latched, check the area, and then release it with "
      "`call reset_alarms`.");
  auto taking = watch.take({.title = title,
                            .name = alarm_test_name,
                            .switch_on = [&device] { return send(device, Switch{true}); },
                            .switch_off = [&device] { return send(device, Switch{false}); },
                            .if_left = "the plant sees an alarm until `call switch_alarm_test "
                                       "false`, and a relay may still be latched after that",
                            .patience = std::chrono::seconds{5},
                            .trips_alarms = true});
  co_await taking;
  watch.staff().report({"Started the alarm test."});
  co_return title;
}

}  // namespace hart::general_monitors::detail
