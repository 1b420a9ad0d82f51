#include <hart/devices/fl4000h.hpp>

#include "fl4000h/reports.hpp"
#include "general_monitors/safety_parts.hpp"

namespace hart::fl4000h {
namespace {

constexpr const char* lamp_mode_title = "test lamp mode";

task<alarm_test::outcome> trip_outputs(guard& watch, alarm_test asked) {
  const std::string test =
      co_await general_monitors::detail::start_alarm_test<switch_alarm_test>(watch);
  co_await watch.pause(asked.hold, "Check that the warning and the alarm have arrived.");
  co_await watch.release(test);
  co_return alarm_test::outcome{watch.acknowledged()};
}

task<> enter_lamp_mode(guard& watch) {
  session& device = watch.device();
  auto taking =
      watch.take({.title = lamp_mode_title,
                  .name = detail::lamp_mode_name,
                  .switch_on = [&device] { return send(device, switch_test_lamp_mode{true}); },
                  .switch_off = [&device] { return send(device, switch_test_lamp_mode{false}); },
                  .if_left = "a real flame may go unreported until `call switch_test_lamp_mode "
                             "false`",
                  .may_end_by_itself = true});
  co_await taking;
  if (!watch.state().holds(detail::lamp_mode_name)) {
    throw error{errc::procedure_failed, "the device accepted test lamp mode, but did not start it"};
  }
  watch.staff().report({"Started test lamp mode."});
}

// A detector may leave the mode as soon as it has seen the lamp, and then only its log shows that.
task<> await_lamp(guard& watch, std::uint16_t checks_before) {
  const safety_state& seen = watch.state();
  while (std::ranges::count(seen.alarms, detail::lamp_fire_name, &process_alarm::name) == 0) {
    if (!seen.holds(detail::lamp_mode_name)) {
      const auto counted = co_await watch.device().execute(read_event_counters{});
      if (counted.maintenance > checks_before) break;
      throw error{errc::procedure_failed,
                  "the detector left test lamp mode before it saw the lamp: switch the lamp off, "
                  "or it will trip the outputs"};
    }
    watch.staff().report({"Waiting for the detector to see the lamp.", {}, true});
    co_await sleep_for(watch.device().clock(), std::chrono::milliseconds{500});
    co_await watch.look();
  }
  watch.staff().report({"The detector has seen the lamp."});
}

// The mode hides a latch. A lamp cannot be told from a flame, so one is reported and not released.
task<> leave_lamp_mode(guard& watch) {
  result<void> left = co_await attempt(watch.release(lamp_mode_title));
  if (left.has_value()) left = co_await attempt(watch.look());
  if (!watch.state().latched.empty()) {
    throw error{errc::not_restored,
                "the lamp may have latched a relay, until it is released with `call reset_alarms`"};
  }
  left.value();
}

task<test_lamp::outcome> check_with_lamp(guard& watch) {
  const auto counted = co_await watch.device().execute(read_event_counters{});
  co_await enter_lamp_mode(watch);
  auto asking = watch.ask_for(
      {.instruction = "Flash the test lamp at the window. It may trip the outputs, and a real "
                      "flame may go unreported meanwhile.",
       .removal = "Switch the lamp off: outside test lamp mode it trips the outputs.",
       .clears_within = std::chrono::minutes{1},
       .wait_for_operator = false});
  co_await asking;
  co_await await_lamp(watch, counted.maintenance);
  co_await watch.clear_test_gas();
  co_await leave_lamp_mode(watch);
  const auto recorded = co_await watch.device().execute(read_last_lamp_check{});
  co_return test_lamp::outcome{recorded.time};
}

}  // namespace

task<alarm_test::outcome> alarm_test::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, trip_outputs, *this);
}

task<test_lamp::outcome> test_lamp::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, check_with_lamp);
}

}  // namespace hart::fl4000h
