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

result<void> overseer::verdict(const result<void>& worked) const {
  std::string left_on = holds_.left_on();
  if (!latch_left_.empty()) left_on += (left_on.empty() ? "" : "; ") + latch_left_;
  if (worked.has_value() && !stopped_ && left_on.empty()) return {};

  const errc ended = worked.error().code();
  const bool is_grave =
      !sent_.empty() && (ended == errc::outcome_unknown || ended == errc::not_restored);
  error cause = worked.error();
  if (stopped_) {
    std::string words = saw_alarm() ? alarm_in_words(worked.has_value()) : stopped_->what();
    // The steps' own failure is news unless it is only the guard's stop, passed on.
    const bool is_news = worked.has_error() && !sent_.empty() && ended != errc::cancelled &&
                         std::string_view{cause.what()} != stopped_->what();
    if (is_news) words += fmt::format(". Besides, {}", cause);
    cause = error{is_grave      ? ended
                  : saw_alarm() ? errc::procedure_failed
                                : stopped_->code(),
                  std::move(words)};
  }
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
