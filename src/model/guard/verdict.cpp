#include "model/guard/overseer.hpp"
#include "model/guard/safety.hpp"

namespace hart::detail {

std::string overseer::alarm_in_words(bool finished) const {
  std::vector<std::string> all;
  all.reserve(alarms_.size());
  for (const process_alarm& each : alarms_) all.push_back(in_words(each));
  const std::string alarms = fmt::to_string(fmt::join(all, "; "));
  if (!acted_) {
    return fmt::format(
        "a flame or gas alarm is on, and {} would hide it ({}): make the area safe, "
        "and acknowledge the alarm first",
        info_.name, alarms);
  }
  std::string words =
      fmt::format("{} {} a real flame or gas alarm ({}): check the area at once", info_.name,
                  finished ? "finished, but was followed by" : "was stopped by", alarms);
  if (!why_gas_is_real_.empty()) {
    words += fmt::format(". It counts as real because {}", why_gas_is_real_);
  }
  for (const held_output& other : holds_.held_by_others()) {
    words += fmt::format(". It may not reach the plant, as {}", other.description);
  }
  return words;
}

std::string overseer::account() const {
  if (sent_.empty() && !stopped_) return "";
  if (sent_.empty()) {
    return !saw_alarm() && std::ranges::any_of(holds_.held_by_others(), &held_output::is_test)
               ? ". That test was left alone, and nothing was changed"
               : ". Nothing was changed";
  }
  std::vector<std::string_view> undone;
  for (const hold_stack::entry& held : holds_.entries) {
    if (held.ending && !held.may_be_on && held.seen) undone.push_back(held.wanted.title);
  }
  std::string words = advice_.empty() ? "" : ". " + advice_;
  if (words.ends_with('.')) words.pop_back();
  words += ". Sent to the device: " + sent_.in_words();
  if (!undone.empty()) words += fmt::format(". Switched off again: {}", fmt::join(undone, ", "));
  return words;
}

std::string overseer::left_on_after(const result<void>& worked) const {
  std::vector<std::string> all{holds_.left_on(), latch_left_};
  // Steps that finish may mean to leave an output held. Those that were cut short do not.
  if (worked.has_error() && worked.error().code() != errc::not_restored && eyes_.is_fresh()) {
    for (const held_output& each : holds_.held_barely()) {
      all.push_back("an output may still be held, as " + each.description);
    }
  }
  std::erase(all, "");
  return fmt::to_string(fmt::join(all, "; "));
}

error overseer::cause_of(const result<void>& worked) const {
  error own = worked.error();
  if (!stopped_) return own;
  std::string words = saw_alarm() ? alarm_in_words(worked.has_value()) : stopped_->what();
  errc code = saw_alarm() ? errc::procedure_failed : stopped_->code();
  if (worked.has_error() && !sent_.empty()) {
    // The steps' own failure is news unless it is only the guard's stop, passed on.
    if (own.code() != errc::cancelled && std::string_view{own.what()} != stopped_->what()) {
      words += fmt::format(". Besides, {}", own);
    }
    if (own.code() == errc::outcome_unknown || own.code() == errc::not_restored) code = own.code();
  }
  return error{code, std::move(words)};
}

result<void> overseer::verdict(const result<void>& worked) const {
  const std::string left_on = left_on_after(worked);
  if (worked.has_value() && !stopped_ && left_on.empty()) return {};

  const errc ended = worked.error().code();
  const error cause = cause_of(worked);
  if (left_on.empty()) {
    std::string message = cause.what() + account();
    // Bad input promises that nothing was changed, and the steps have said otherwise.
    if (cause.kind() == error_kind::bad_input && !sent_.empty() && !advice_.empty()) {
      return error{errc::procedure_failed, std::move(message)};
    }
    const auto code = cause.response_code();
    if (!code) return error{cause.code(), std::move(message)};
    return error::refusal(*code, std::move(message), {cause.data().begin(), cause.data().end()});
  }
  std::string message = left_on;
  if (saw_alarm()) {
    message = fmt::format("{}. Worse, {}", cause, left_on);
  } else if (cause.code() != errc{}) {
    message += fmt::format("; before that: {}", cause);
  }
  return error{ended == errc::outcome_unknown ? ended : errc::not_restored, message + account()};
}

}  // namespace hart::detail
