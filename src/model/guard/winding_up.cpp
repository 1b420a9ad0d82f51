#include "model/guard/overseer.hpp"

namespace hart::detail {
namespace {

constexpr std::chrono::seconds clearance_poll_interval{1};

// An alarm's off delay can outlast the first acknowledgement.
constexpr std::chrono::seconds acknowledge_interval{5};
constexpr std::chrono::minutes longest_off_delay{5};

// To wait longer hides nothing while the reading is clear, since gas that returns is real.
bool is_overdue(const safety_state& seen, duration past_deadline) {
  return past_deadline >= (alarms_lag_behind(seen) ? duration{longest_off_delay} : duration{});
}

std::string readings_in(const safety_state& seen) {
  std::vector<std::string> shown;
  for (const alarm_gauge& each : seen.gauges) {
    std::string one = fmt::format("{:.5g} {}", each.level, each.unit);
    if (std::ranges::count(shown, one) == 0) shown.push_back(std::move(one));
  }
  return shown.empty() ? "Waiting for the alarm to go out."
                       : fmt::format("The reading is {}", fmt::join(shown, ", "));
}

}  // namespace

task<> overseer::release(std::string title) {
  hold_stack::entry* const held = holds_.find(title);
  if (held == nullptr) co_return;
  co_await as_clean_up(end_hold(*held));
  co_await throw_if_stopped();
  if (held->may_be_on || !latch_left_.empty()) {
    throw error{errc::not_restored, fmt::format("{} could not be undone", title)};
  }
}

task<> overseer::clear_test_gas() {
  if (!gas_) co_return;
  auto asking = gas_->wait_for_operator ? instruct(gas_->removal) : throw_if_interrupted();
  co_await asking;
  if (!gas_->wait_for_operator) staff_.report({gas_->removal});
  co_await await_clearance();
  co_await throw_if_stopped();
}

task<> overseer::wind_up(result<void> worked) {
  const bool holds_any = std::ranges::any_of(holds_.entries, &hold_stack::entry::may_be_on);
  if (sent_.empty() && !gas_ && !holds_any) {
    // Steps that give up before they begin may have done so because of gas.
    const bool gave_up = worked.error().code() == errc::procedure_failed ||
                         worked.error().kind() == error_kind::bad_input;
    if (gave_up && !stopped_ && eyes_.has_looked() && !eyes_.is_fresh()) {
      co_await attempt(eyes_.look());
    }
    co_return;
  }
  strict_ = strict_ || changed_strictly_;
  const result<void> settled = co_await attempt(ignoring_interrupts(settle(), 1));
  // The operator has chosen not to wait, and to release now would signal the test gas.
  const bool leave_outputs = settled.has_error() && gas_ && !is_urgent();
  for (auto held = holds_.entries.rbegin(); held != holds_.entries.rend(); ++held) {
    if (leave_outputs && is_visible(held->wanted)) continue;
    if (held->wanted.switch_off || !held->ending) co_await end_hold(*held);
  }
  if (leave_outputs || !eyes_.has_looked() || eyes_.is_fresh()) co_return;
  const result<void> looked = co_await attempt(eyes_.look());
  if (looked.has_error() && strict_) {
    stop(error{looked.error().code(), fmt::format("the alarms could not be read after {}: {}",
                                                  info_.name, looked.error())});
  }
}

// All the waiting. Test gas must stay on until the device has finished with it.
task<> overseer::settle() {
  for (hold_stack::entry& held : holds_.entries) {
    if (is_urgent() || !held.may_be_on || held.wanted.switch_off) continue;
    staff_.report(
        {fmt::format("Only the device can end {}: change nothing until it has. "
                     "Interrupt again to stop waiting.",
                     held.wanted.title)});
    co_await end_hold(held);
  }
  if (!gas_) co_return;
  if (is_urgent()) {
    staff_.report({gas_->removal});
    co_return;
  }
  staff_.report({gas_->removal + " Interrupt again to stop waiting for it to clear, which leaves "
                                 "the outputs held."});
  co_await await_clearance();
}

task<> overseer::await_clearance() {
  constexpr unsigned most_blind_looks = 2;
  scheduler& clock = device_.clock();
  if (!gas_deadline_) gas_deadline_ = clock.now() + gas_->clears_within;
  eyes_.judge.expect_clearing();
  staff_.report({"Waiting for the reading to be clear of the alarms."});
  time_point next_acknowledgement = clock.now();
  for (unsigned blind_looks = 0;;) {
    const result<void> looked = co_await attempt(look_and_renew());
    if (is_urgent()) co_return;
    co_await throw_if_interrupted();
    const bool has_seen = looked.has_value() && state().alarms_unknown.empty();
    blind_looks = has_seen ? 0 : blind_looks + 1;
    if (blind_looks == most_blind_looks) {
      if (looked.has_error()) stop(looked.error());
      why_gas_is_real_ = "the device could no longer be read, though it may be the test gas";
      break;
    }
    staff_.report({readings_in(state()), {}, true});
    if (has_seen && eyes_.judge.is_calm()) {
      const bool done = co_await is_done_with_latches(next_acknowledgement);
      if (done) break;
    }
    if (is_overdue(state(), clock.now() - *gas_deadline_)) {
      why_gas_is_real_ = "the test gas did not clear in time";
      break;
    }
    co_await sleep_for(clock, clearance_poll_interval);
  }
  gas_.reset();
  eyes_.judge.expect_no_gas();
  judge(eyes_.judge.real_alarms(state(), clock.now()));
}

// True once nothing is latched, or nothing more can be done about it.
task<bool> overseer::is_done_with_latches(time_point& next_acknowledgement) {
  if (hazards_in(state()).empty() || !device_.plugin().acknowledge) co_return true;
  const time_point now = device_.clock().now();
  if (now < next_acknowledgement) co_return false;
  next_acknowledgement = now + acknowledge_interval;
  const bool may_have_worked = co_await acknowledge();
  co_return !may_have_worked;
}

task<bool> overseer::acknowledge() {
  staff_.report({"Acknowledging the alarm that the test has latched."});
  const result<void> sent = co_await attempt(device_.plugin().acknowledge(device_));
  // After a lost reply, the next look tells whether it worked.
  const bool refused =
      sent.error().kind() == error_kind::refusal || sent.error().kind() == error_kind::bad_input;
  acknowledged_ = acknowledged_ || !refused;
  co_return !refused;
}

task<> overseer::end_hold(hold_stack::entry& held) {
  // A hold that is slow to end must not keep a real alarm from an output that an earlier one holds.
  bool hurry = false;
  for (const hold_stack::entry& earlier : holds_.entries) {
    if (&earlier == &held) break;
    hurry = hurry || (is_urgent() && earlier.may_be_on && !earlier.wanted.name.empty());
  }
  const bool was_on = held.may_be_on;
  auto releasing = holds_.release(held, hurry ? duration{} : held.wanted.patience,
                                  [this] { return is_urgent(); });
  co_await releasing;
  if (held.may_be_on) co_return;
  if (was_on && !held.wanted.name.empty()) {
    staff_.report({fmt::format("Ended {}.", held.wanted.title)});
  }
  if (std::exchange(held.wanted.trips_alarms, false)) co_await release_latches(held.wanted);
}

task<> overseer::release_latches(const hold& cause) {
  constexpr unsigned most_looks = 4;
  const auto is_latched = [this] { return !saw_alarm() && !hazards_in(state()).empty(); };
  result<void> looked;
  if (!eyes_.is_fresh()) looked = co_await attempt(eyes_.look());
  if (looked.has_value() && is_latched() && !stopped_ && device_.plugin().acknowledge) {
    co_await acknowledge();
    for (unsigned looks = 0; looks < most_looks && looked.has_value() && is_latched(); ++looks) {
      if (looks != 0) co_await sleep_for(device_.clock(), clearance_poll_interval);
      looked = co_await attempt(eyes_.look());
    }
  }
  // Beside a real alarm nothing is acknowledged, so the test's own latch stays too.
  if (looked.has_error() || is_latched() || !state().latched.empty()) {
    latch_left_ = fmt::format("a relay may still be latched by {}, until its alarm is acknowledged",
                              cause.title);
  } else {
    eyes_.judge.excuse_latches(false);
  }
}

}  // namespace hart::detail
