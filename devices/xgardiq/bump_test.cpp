#include <hart/devices/xgardiq/procedures.hpp>

#include "gas_choice.hpp"
#include "holds.hpp"
#include "timed_operation.hpp"

namespace hart::xgardiq {
namespace {

using detail::timed_operation;

constexpr std::chrono::seconds bump_poll_interval{1};

bool is_purging(bump_state state) {
  return state == bump_state::passed_purging || state == bump_state::failed_purging;
}

const char* news_of(bump_state state) {
  if (state == bump_state::testing) return "The sensor responds: keep the gas on.";
  return state == bump_state::passed_purging ? "The test has passed." : "The test has failed.";
}

// The gas may be of any level, but the detector waits for it to move towards alarm 1.
float beyond_alarm_1(const safety_state& seen) {
  constexpr float infinity = std::numeric_limits<float>::infinity();
  if (seen.gauges.empty()) return no_value;
  return seen.gauges.front().falling ? -infinity : infinity;
}

// Follows the test until it purges or ends, and gives the last state that it has reached.
task<bump_state> await_verdict(guard& watch, timed_operation& test) {
  bump_state reached = bump_state::waiting_for_gas;
  for (;;) {
    if (const auto now = test.bump_progress(); now && now->state != bump_state::idle) {
      if (std::exchange(reached, now->state) != now->state)
        watch.staff().report({news_of(reached)});
      watch.staff().report(
          {fmt::format("{}: {} s left", now->state, now->remaining.count()), {}, true});
    }
    if (is_purging(reached) || !test.under_way()) co_return reached;
    co_await sleep_for(watch.device().clock(), bump_poll_interval);
    co_await test.poll();
  }
}

// The end of the purge drops the inhibit, so the gas and its latches must be gone before then.
task<> purge(guard& watch, timed_operation& test) {
  co_await watch.clear_test_gas();
  bool purging = co_await test.poll();
  if (!purging) {
    watch.staff().report(
        {"Warning: the purge ended before the gas was seen to clear, so the "
         "outputs may have signalled the test gas for a moment."});
  }
  while (purging) {
    co_await sleep_for(watch.device().clock(), bump_poll_interval);
    purging = co_await test.poll();
  }
}

task<bump_test::outcome> bump_sensor(guard& watch, bump_test asked) {
  session& device = watch.device();
  co_await detail::look_up(device, asked.gas);
  auto next = watch.instruct("Have the test gas ready, but do not apply it yet.");
  co_await next;
  co_await detail::unlock_for_work(watch);
  co_await watch.look();
  co_await detail::keep_earlier_inhibit(watch);

  // The test may end at a moment of the detector's choosing, and take the inhibit with it.
  hold inhibit = detail::inhibit(device);
  inhibit.renew_every = bump_poll_interval;
  inhibit.may_end_by_itself = true;
  next = watch.take(std::move(inhibit));
  co_await next;

  const auto test = std::make_shared<timed_operation>(device, timed_operation::kind::bump_test);
  next = test->start(watch, make_request(control_bump_test{asked.kind, asked.gas}));
  co_await next;
  next = watch.ask_for({.instruction = "Apply the gas now.",
                        .removal = "Remove the gas.",
                        .level = beyond_alarm_1(watch.state()),
                        .wait_for_operator = false});
  co_await next;
  const bump_state reached = co_await await_verdict(watch, *test);
  if (test->under_way()) co_await purge(watch, *test);
  co_await test->finish(watch);
  if (reached != bump_state::passed_purging) {
    throw error{errc::procedure_failed,
                fmt::format("the bump test did not pass: its last state was {}", reached)};
  }
  watch.if_it_fails("The bump test has passed.");
  const auto due = co_await device.execute(read_due_dates{});
  co_return bump_test::outcome{true, due.bump_test};
}

}  // namespace

task<bump_test::outcome> bump_test::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, bump_sensor, *this);
}

}  // namespace hart::xgardiq
