#include "model/guard/overseer.hpp"

#include "model/guard/safety.hpp"

namespace hart::detail {

overseer::overseer(session& device, attendant& staff, procedure_info info)
    : interceptor{device},
      device_{device},
      staff_{staff},
      info_{info},
      eyes_{device, [this](std::vector<process_alarm> real) { judge(std::move(real)); }},
      holds_{device, staff, eyes_},
      strict_{info.affects_process} {
  eyes_.judge.overlook(info.cures);
}

task<> overseer::run(task<> steps) {
  stop_state& stop = co_await this_stop_state{};
  // Steps that a caller runs deaf to interrupts must still hear the guard.
  const unsigned tolerated = stop.tolerated;
  stop.tolerated = std::min(tolerated, every_interrupt - 1);
  steps_ = &stop;
  steps_were_cleaning_up_ = stop.cleaning_up;
  const result<void> worked = co_await attempt_anything(around(std::move(steps)));
  steps_ = nullptr;
  stop.tolerated = tolerated;
  if (stopped_) stop.halted = false;

  if (watcher_) co_await watcher_->stop();
  co_await as_clean_up(around(wind_up(worked)));
  verdict(worked).value();
}

task<reply> overseer::pass(request sent, request_sender onward) {
  const stop_state& stop = co_await this_stop_state{};
  // Nothing may come between a renewal and the look that allows it.
  if (about_to_renew_ && &stop == steps_) co_await eyes_.await_quiet();
  const bool changes = sent.effect != effect::read;
  const bool undoes = steps_ == nullptr || stop.tolerated == every_interrupt ||
                      stop.cleaning_up != steps_were_cleaning_up_;
  // Nothing of ours is there to undo, so the request could only end someone else's test.
  if (changes && undoes && stopped_ && sent_.empty()) throw error{*stopped_};
  if (changes && !undoes && strict_) {
    co_await clear_to_act();
    changed_strictly_ = true;
    // Elsewhere there is nothing to watch for until an output is held.
    if (state().is_detector) start_watching();
  }
  acted_ = acted_ || (changes && !undoes && !unlocking_);
  eyes_.grow_stale();
  if (changes) ++changes_begun_;
  auto sending = attempt(onward(sent));
  const result<reply> outcome = co_await sending;
  if (changes) sent_.note(device_, sent, outcome);
  if (changes && !undoes && info_.affects_process) holds_.note_bare_change();
  co_return outcome.value();
}

task<> overseer::clear_to_act() {
  co_await throw_if_stopped();
  if (!strict_) co_return;
  if (!eyes_.has_looked() || (state().is_detector && !eyes_.is_fresh())) co_await look();
}

task<> overseer::look() {
  co_await eyes_.look();
  co_await throw_if_stopped();
}

task<> overseer::throw_if_stopped() const {
  const stop_state& stop = co_await this_stop_state{};
  if (stopped_ && steps_ != nullptr && stop.tolerated != every_interrupt) throw error{*stopped_};
}

task<> overseer::take(hold wanted) {
  co_await clear_to_act();
  if (wanted.trips_alarms) eyes_.judge.excuse_latches(true);
  const std::string title = wanted.title;
  const hold_stack::entry* const earlier = holds_.find(title);
  const bool was_on = earlier != nullptr && earlier->may_be_on;
  const unsigned changes_before = changes_begun_;
  unlocking_ = !is_visible(wanted);
  auto taking = attempt(holds_.take(std::move(wanted)));
  const result<void> taken = co_await taking;
  unlocking_ = false;
  // Switching on may begin with reads, or a look, and fail there.
  if (taken.has_error() && changes_begun_ == changes_before) holds_.find(title)->may_be_on = was_on;
  taken.value();
  start_watching();
}

task<> overseer::ask_for(test_gas wanted) {
  co_await clear_to_act();
  gas_ = wanted;
  gas_deadline_.reset();
  eyes_.judge.expect_gas(state(), wanted.level);
  start_watching();
  if (!wanted.wait_for_operator) co_return staff_.report({wanted.instruction});
  auto asking = instruct(wanted.instruction);
  co_await asking;
}

void overseer::start_watching() {
  if (!watcher_ && info_.affects_process) watcher_.emplace(device_.clock(), watch());
}

task<> overseer::watch() {
  scheduler& clock = device_.clock();
  // The steps get the line between two looks, however long those take.
  constexpr duration least_pause = std::chrono::milliseconds{50};
  while (!stopped_) {
    co_await sleep_for(clock, std::max(next_chore() - clock.now(), least_pause));
    // A request that is cancelled on the wire would hold up the clean-up's own.
    const result<void> done = co_await attempt_anything(ignoring_interrupts(do_chore()));
    if (done.has_error()) stop(done.error());
  }
}

time_point overseer::next_chore() const { return std::min(eyes_.due(), holds_.renewal_due()); }

// A renewal can put back a hold that has ended, so it too must follow a look.
task<> overseer::do_chore() {
  co_await eyes_.await_quiet();
  if (stopped_ || device_.clock().now() < next_chore()) co_return;
  about_to_renew_ = device_.clock().now() >= holds_.renewal_due();
  result<void> looked;
  if (!eyes_.is_fresh()) looked = co_await attempt_anything(eyes_.look());
  about_to_renew_ = false;
  looked.value();
  if (!is_urgent()) co_await holds_.renew();
}

task<> overseer::look_and_renew() {
  co_await eyes_.look();
  if (!is_urgent()) co_await holds_.renew();
}

void overseer::judge(std::vector<process_alarm> real) {
  const std::string vanished = holds_.follow_look();
  if (!strict_) warn(hazard_warnings(real));
  warn(lesser_warnings(state()));
  if (!strict_) return;

  for (process_alarm& each : real) {
    if (std::ranges::count(alarms_, each.name, &process_alarm::name) != 0) continue;
    if (!sent_.empty()) staff_.report({fmt::format("A real alarm is on ({}).", in_words(each))});
    alarms_.push_back(std::move(each));
  }
  if (saw_alarm()) return stop(error{errc::procedure_failed, alarm_in_words(false)});

  const bool hidden_by_gas =
      gas_ && gas_->may_blind && !state().blind.empty() && !eyes_.judge.has_gas_gone();
  if (const std::string why = why_not_seeing(state(), info_.cures);
      !why.empty() && !hidden_by_gas) {
    blinded_ = blinded_ || state().alarms_unknown.empty() || !state().blind.empty();
    return stop_as(why);
  }
  if (steps_ == nullptr) return;
  if (!vanished.empty()) return stop_as(vanished + " was ended by a restart or by someone else");
  // A change of settings must wait for a test only where that may mask a gas or flame alarm.
  if (!info_.affects_process && !state().is_detector) return;
  for (const held_output& other : holds_.held_by_others()) {
    if (other.is_test) return stop_as("another test is running: " + other.description);
  }
}

void overseer::stop_as(std::string_view why) {
  if (why.ends_with('.')) why.remove_suffix(1);
  const char* stage = steps_ != nullptr ? "was stopped, as" : "has ended, but";
  if (sent_.empty()) stage = "was not started, as";
  stop(error{errc::procedure_failed, fmt::format("{} {} {}", info_.name, stage, why)});
}

void overseer::warn(const std::vector<std::string>& sentences) {
  for (const std::string& each : sentences) {
    // A reading in the sentence changes from look to look.
    if (warned_.insert(each.substr(0, each.find(':'))).second) staff_.report({"Warning: " + each});
  }
}

void overseer::stop(error reason) {
  if (!stopped_) stopped_ = std::move(reason);
  if (steps_ == nullptr) return;
  steps_->halted = true;
  steps_->cancel_if_stopped();
}

}  // namespace hart::detail
