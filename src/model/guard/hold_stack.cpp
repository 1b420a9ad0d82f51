#include "model/guard/hold_stack.hpp"

#include <hart/model/clean_up.hpp>
#include <hart/model/device_clock.hpp>

namespace hart::detail {
namespace {

constexpr std::chrono::seconds hold_poll_interval{1};

std::string capitalised(std::string words) {
  if (!words.empty() && words.front() >= 'a' && words.front() <= 'z') words.front() -= 'a' - 'A';
  return words;
}

std::string trouble_in(const result<void>& tried) {
  return tried.has_error() ? tried.error().what() : "the device has not ended it";
}

// The second try is made even after two interrupts.
task<result<void>> pause_after(scheduler& clock, unsigned tries) {
  const unsigned tolerated = tries == 1 ? every_interrupt : 1;
  return attempt(ignoring_interrupts(sleep_for(clock, hold_poll_interval), tolerated));
}

bool is_renewed(const hold_stack::entry& held) {
  return held.may_be_on && !held.ending && held.wanted.renew_every != duration{};
}

time_point renewal_of(const hold_stack::entry& held) {
  const bool is_being_sent = held.settled == time_point::max();
  return is_renewed(held) && !is_being_sent ? held.switched_on + held.wanted.renew_every
                                            : time_point::max();
}

}  // namespace

hold_stack::entry* hold_stack::find(std::string_view title) {
  const auto found =
      std::ranges::find_if(entries, [&](const entry& each) { return each.wanted.title == title; });
  return found == entries.end() ? nullptr : &*found;
}

task<> hold_stack::take(hold wanted) {
  entry* held = find(wanted.title);
  if (held == nullptr) held = &entries.emplace_back();
  held->wanted = std::move(wanted);
  const std::string& title = held->wanted.title;
  if (!held->may_be_on) {
    held->seen = held->ending = false;
    held->switched_on = device_.clock().now();
    held->borrowed = eyes_.state().holds(held->wanted.name);
  }
  if (held->borrowed) {
    staff_.report({fmt::format("{} is on already, and is left to whoever switched it on.",
                               capitalised(title))});
    co_return;
  }
  const result<void> sent = co_await attempt(switch_on(*held));
  const bool confirms = held->wanted.confirm && is_visible(held->wanted);
  if (!confirms || sent.error().code() != errc::outcome_unknown) sent.value();
  if (!confirms) co_return;
  const result<bool> came = co_await attempt(comes_on(*held));
  if (came.has_value() && *came) co_return;
  sent.value();
  came.value();
  if (held->wanted.may_end_by_itself) co_return;
  throw error{errc::procedure_failed,
              fmt::format("the device accepted {}, but did not start it", title)};
}

task<> hold_stack::switch_on(entry& held) {
  const time_point asked = device_.clock().now();
  // A copy, since the steps may replace the hold while it is being renewed.
  const std::function<task<>()> switching = held.wanted.switch_on;
  held.settled = time_point::max();
  const result<void> sent = co_await attempt_anything(switching_on(held.may_be_on, switching()));
  held.settled = device_.clock().now();
  sent.value();
  held.switched_on = asked;  // Only a confirmed renewal may put off the promised lapse.
}

task<bool> hold_stack::is_on(const entry& held) {
  if (held.wanted.is_on) co_return co_await held.wanted.is_on();
  co_await eyes_.look();
  co_return eyes_.state().holds(held.wanted.name);
}

// A detector may answer a moment before it changes its mode.
task<bool> hold_stack::comes_on(const entry& held) {
  for (int looks_left = 3;; --looks_left) {
    const bool on = co_await is_on(held);
    co_await throw_if_interrupted();
    if (on || held.seen || looks_left == 0) co_return on || held.seen;
    co_await sleep_for(device_.clock(), hold_poll_interval);
  }
}

task<> hold_stack::try_to_release(entry& held) {
  const hold& wanted = held.wanted;
  result<void> sent;
  if (wanted.switch_off) {
    if (wanted.is_on) held.may_be_on = co_await wanted.is_on();
    if (!held.may_be_on) co_return;
    sent = co_await attempt_anything(wanted.switch_off());
  }
  if (is_visible(wanted)) {
    const bool on = co_await is_on(held);
    held.may_be_on = on;
  } else {
    held.may_be_on = sent.has_error();
  }
  if (held.may_be_on) sent.value();
}

task<> hold_stack::release(entry& held, duration patience, std::function<bool()> is_urgent) {
  constexpr unsigned most_link_failures = 3;
  const time_point deadline = device_.clock().now() + patience;
  held.ending = true;
  bool warned = false;
  for (unsigned tries = 1, link_failures = 0; held.may_be_on; ++tries) {
    const result<void> tried = co_await attempt_anything(try_to_release(held));
    if (!held.may_be_on) break;
    held.trouble = trouble_in(tried);
    // `is_on` has taken the place of a look, and the steps' watcher may be gone.
    if (held.wanted.is_on && tried.has_value() && !is_urgent()) co_await attempt(eyes_.look());
    if (is_urgent() && !std::exchange(warned, true)) {
      staff_.report({fmt::format("{} cannot be stopped now: {}.", capitalised(held.wanted.title),
                                 held.wanted.if_left)});
    }
    link_failures = tried.error().kind() == error_kind::link_failure ? link_failures + 1 : 0;
    if (link_failures == most_link_failures || (warned && !held.wanted.switch_off)) co_return;
    if (tries >= 2 && device_.clock().now() >= deadline) co_return;
    if (!is_urgent()) co_await attempt(renew());
    const result<void> waited = co_await pause_after(device_.clock(), tries);
    if (waited.has_error()) co_return;
  }
}

task<> hold_stack::renew() {
  for (entry& held : entries) {
    const bool ended = held.borrowed && !held.ending && !eyes_.state().holds(held.wanted.name);
    const bool due = device_.clock().now() >= renewal_of(held);
    if (ended) held.borrowed = false;
    if (ended || due) co_await switch_on(held);
  }
}

time_point hold_stack::renewal_due() const {
  time_point due = time_point::max();
  for (const entry& held : entries) {
    due = std::min(due, renewal_of(held));
  }
  return due;
}

void hold_stack::note_bare_change() {
  if (std::ranges::any_of(entries, is_visible, &entry::wanted)) return;
  // The next look may have begun before the change.
  looks_to_claim_ = 2;
  held_earlier_.clear();
  for (const held_output& each : held_by_others()) held_earlier_.insert(each.name);
}

std::vector<held_output> hold_stack::held_barely() const {
  std::vector<held_output> ours = eyes_.state().held;
  std::erase_if(ours, [this](const held_output& each) { return !bare_.contains(each.name); });
  return ours;
}

void hold_stack::follow_bare_changes() {
  std::erase_if(bare_, [this](const std::string& name) { return !eyes_.state().holds(name); });
  if (looks_to_claim_ == 0) return;
  --looks_to_claim_;
  for (const held_output& each : held_by_others()) {
    if (!held_earlier_.contains(each.name)) bare_.insert(each.name);
  }
}

std::string hold_stack::follow_look() {
  follow_bare_changes();
  std::string vanished;
  for (entry& held : entries) {
    if (!held.may_be_on || held.wanted.name.empty()) continue;
    const bool shown = eyes_.state().holds(held.wanted.name);
    held.seen = held.seen || shown;
    const bool comes_back = held.wanted.may_end_by_itself && is_renewed(held);
    if (shown || !held.seen || held.ending || comes_back) continue;
    // It has gone, but a request may have put it back since the look read that.
    held.may_be_on = eyes_.began() < held.settled;
    if (!held.wanted.may_end_by_itself) vanished = held.wanted.title;
  }
  return vanished;
}

std::vector<held_output> hold_stack::held_by_others() const {
  std::vector<held_output> others = eyes_.state().held;
  std::erase_if(others, [this](const held_output& output) {
    return bare_.contains(output.name) || std::ranges::any_of(entries, [&](const entry& each) {
             return each.may_be_on && each.wanted.name == output.name;
           });
  });
  return others;
}

std::string hold_stack::left_on() const {
  std::vector<std::string> all;
  for (const entry& held : entries) {
    if (!held.may_be_on) continue;
    std::string words = held.wanted.title + " may still be on";
    if (held.wanted.lapses_after != duration{}) {
      const auto left = std::chrono::floor<std::chrono::seconds>(
          held.switched_on + held.wanted.lapses_after - device_.clock().now());
      words +=
          fmt::format(", and lapses by itself at {} (in {} s)", host_time() + left, left.count());
    }
    if (!held.wanted.if_left.empty()) words += ": " + held.wanted.if_left;
    if (!held.trouble.empty()) words += fmt::format(" ({})", held.trouble);
    all.push_back(std::move(words));
  }
  return fmt::to_string(fmt::join(all, "; "));
}

}  // namespace hart::detail
