#include <hart/model/guard.hpp>

#include "ultima_opir5/parts.hpp"

namespace hart::ultima_opir5 {
namespace {

using namespace std::chrono_literals;

constexpr duration poll_interval = 1s;
constexpr duration longest_return = 3min;
constexpr int clear_level = 5;  // The detector returns to run mode only below this.

std::string levels_in_words(gas_levels levels) {
  return fmt::format("{} % of the LEL·m scale, {} % of the ppm·m scale", levels.lel, levels.ppm);
}

gas_levels levels_seen_by(const guard& watch) {
  const std::vector<alarm_gauge>& gauges = watch.state().gauges;
  return {static_cast<std::int16_t>(gauges.front().level),
          static_cast<std::int16_t>(gauges.back().level)};
}

// Empty if the detector can see.
std::string blindness_seen_by(const guard& watch) {
  std::string words;
  for (const condition& each : watch.state().blind) {
    words += (words.empty() ? "" : "; ") + each.description;
  }
  return words;
}

void say(guard& watch, std::string words, bool transient = false) {
  watch.staff().report({.message = std::move(words), .transient = transient});
}

task<operating_mode> mode_of(session& device) {
  const auto read = co_await device.execute(read_mode{});
  co_return operating_mode{read.mode.bits};
}

// After exception 04 or 05, the guard's next look tells whether it worked.
task<> ask_for_mode(session& device, operating_mode wanted) {
  const auto sent = co_await attempt(device.execute(write_mode{{wanted}}));
  if (!detail::may_take_effect(sent.error().response_code().value_or(0))) sent.value();
}

hold mode_hold(session& device, operating_mode wanted, std::string title, const char* name) {
  return {.title = std::move(title),
          .name = name,
          .switch_on = [&device, wanted] { return ask_for_mode(device, wanted); },
          .if_left = fmt::format("while the detector is still in mode {} it raises no alarm, so "
                                 "clear the path, check its status, and `call write_mode run`",
                                 wanted),
          .patience = longest_return};
}

// A zero, or an alignment and the zero that ends it.
class zeroing : public std::enable_shared_from_this<zeroing> {
 public:
  zeroing(guard& watch, operating_mode wanted)
      : watch_{watch}, device_{watch.device()}, wanted_{wanted}, before_{levels_seen_by(watch)} {}

  task<zero_outcome> run(bool path_clear) {
    if (!path_clear && std::max(before_.lel, before_.ppm) >= clear_level) {
      co_await ask_for_clear_path();
    }
    zeros_logged_ = co_await count_zeros();
    co_await enter();
    co_await follow_to_the_end();
    co_return co_await outcome();
  }

 private:
  [[nodiscard]] bool has_risen(gas_levels now) const {
    // The zero itself brings a reading that has drifted negative up to about 0.
    const auto rise = [](int from, int to) {
      return std::abs(to) <= detail::flicker ? 0 : to - from;
    };
    return std::max(rise(before_.lel, now.lel), rise(before_.ppm, now.ppm)) >= clear_level;
  }

  [[nodiscard]] std::string rise_in_words(gas_levels now) const {
    return fmt::format("gas has come into the path, as the reading rose from {} to {}",
                       levels_in_words(before_), levels_in_words(now));
  }

  [[nodiscard]] bool has_lost_the_beam() const {
    return std::ranges::count(watch_.state().blind, name_of(fault::beam_block), &condition::name) !=
           0;
  }

  task<std::optional<std::uint16_t>> count_zeros() {
    const auto logged = co_await device_.unless_refused(read_calibration_count{});
    if (!logged) co_return std::nullopt;
    co_return logged->count;
  }

  task<> ask_for_clear_path() {
    const std::string seen = "the detector reads " + levels_in_words(before_);
    if (!watch_.staff().present()) {
      throw error{errc::invalid_value, seen +
                                           ", which a zero would hide: make sure that there is no "
                                           "gas, and give path_clear=true"};
    }
    auto asking = watch_.instruct("Make sure that there is no gas in the path: " + seen);
    co_await asking;
    co_await watch_.look();
    if (const gas_levels now = levels_seen_by(watch_); has_risen(now)) {
      throw error{errc::procedure_failed, rise_in_words(now) + ", so nothing was changed"};
    }
  }

  task<> enter() {
    const bool aligns = wanted_ == operating_mode::align;
    hold mode =
        mode_hold(device_, wanted_, aligns ? "the alignment" : "the zero", detail::held_by_zero);
    mode.switch_off = [self = shared_from_this()] { return self->leave(); };
    mode.may_end_by_itself = true;
    watch_.if_it_fails(
        "Unless the path stayed clear, the zero may have taken gas in, and the detector then reads "
        "too low: run zero again once the path is clear.");
    auto taking = attempt(watch_.take(std::move(mode)));
    const result<void> taken = co_await taking;
    if (taken.error().code() == errc::refused) watch_.if_it_fails("");
    taken.value();
    if (!watch_.state().holds(detail::held_by_zero)) {
      throw error{errc::procedure_failed,
                  fmt::format("the detector accepted mode {} but did not enter it: start it from "
                              "the detector's own menu",
                              wanted_)};
    }
    if (aligns)
      say(watch_, "Aim for the highest signal. The detector then zeroes: keep the path clear");
  }

  // Gas shows only until the zero has taken it in, so the readings come fast while it runs.
  task<> follow_to_the_end() {
    constexpr duration zero_poll_interval = 250ms;
    for (bool announced = false;;) {
      const gas_levels levels = co_await detail::read_levels(device_);
      if (has_risen(levels)) co_await stop_for_gas(levels);
      const operating_mode now = co_await mode_of(device_);
      if (now == operating_mode::align) {
        const auto signal = co_await device_.execute(read_alignment{});
        say(watch_, fmt::format("Signal {} %", signal.percent), true);
        co_await sleep_for(device_.clock(), poll_interval);
        continue;
      }
      if (now != operating_mode::zero) co_return;
      if (!std::exchange(announced, true)) {
        say(watch_, "Zeroing");
        co_await watch_.look();
      }
      if (has_lost_the_beam()) {
        throw error{
            errc::procedure_failed,
            "the beam is blocked (F3), so there can be no zero: clear the path, and try again"};
      }
      co_await sleep_for(device_.clock(), zero_poll_interval);
    }
  }

  task<> stop_for_gas(gas_levels levels) {
    gas_ = levels;
    // If the gas is an alarm too, the guard says so.
    co_await attempt(watch_.look());
    throw error{errc::procedure_failed, rise_in_words(levels) + ": check the area"};
  }

  task<> leave() {
    const operating_mode now = co_await mode_of(device_);
    if (now != wanted_ && now != operating_mode::zero) co_return;
    if (!gas_) {
      const gas_levels levels = co_await detail::read_levels(device_);
      if (has_risen(levels)) gas_ = levels;
    }
    const bool spoilt = gas_ || watch_.saw_alarm() || !watch_.state().blind.empty();
    // A new aim needs the zero that follows it.
    if (now != wanted_ && !spoilt) co_return;
    const result<void> left = co_await attempt(ask_for_mode(device_, operating_mode::run));
    if (left.has_error() && gas_ && !std::exchange(warned_, true)) {
      const std::string words = fmt::format(
          "The detector would not stop while it read {}, so the zero may have taken gas in, and "
          "the detector may read too low: run zero again once the path is clear.",
          levels_in_words(*gas_));
      watch_.if_it_fails(words);
      say(watch_, fmt::format("The detector reads {} and cannot be stopped: its zero will hide "
                              "that gas. Check the area.",
                              levels_in_words(*gas_)));
    }
    left.value();
    const operating_mode after = co_await mode_of(device_);
    const auto zeros = co_await count_zeros();
    if (after == operating_mode::run && zeros && zeros == zeros_logged_) {
      watch_.if_it_fails(wanted_ == operating_mode::align
                             ? "No zero was taken, so run align again once the path is clear."
                             : "No zero was taken.");
    }
  }

  task<zero_outcome> outcome() {
    co_await watch_.look();
    if (const std::string faults = blindness_seen_by(watch_); !faults.empty()) {
      throw error{errc::procedure_failed,
                  fmt::format("the zero failed: {}. Clear the path, and try again", faults)};
    }
    const gas_levels after = levels_seen_by(watch_);
    if (std::max(std::abs(after.lel), std::abs(after.ppm)) >= clear_level) {
      throw error{
          errc::procedure_failed,
          fmt::format("after the zero, the detector reads {}: clear the path, and try again",
                      levels_in_words(after))};
    }
    const auto zeros = co_await count_zeros();
    if (zeros && zeros == zeros_logged_) {
      say(watch_, "Warning: The detector has logged no zero, so someone may have ended it early.");
    }
    const auto signal = co_await device_.execute(read_alignment{});
    co_return zero_outcome{before_, after, signal.percent};
  }

  guard& watch_;
  session& device_;
  operating_mode wanted_;
  gas_levels before_;
  std::optional<std::uint16_t> zeros_logged_;
  std::optional<gas_levels> gas_;  // The first reading that showed some.
  bool warned_ = false;
};

task<zero_outcome> zero_on_a_clear_path(guard& watch, operating_mode wanted, bool path_clear) {
  // The guard may end the mode after these steps have ended.
  const auto steps = std::make_shared<zeroing>(watch, wanted);
  co_return co_await steps->run(path_clear);
}

task<> leave_gas_check(session& device) {
  const operating_mode now = co_await mode_of(device);
  if (now == operating_mode::gas_check) co_await ask_for_mode(device, operating_mode::run);
}

task<gas_levels> await_steady_response(guard& watch, gas_levels background) {
  constexpr int steady_polls = 5;
  constexpr int least_ppm_rise = 10;
  constexpr duration longest_blindness = 30s;
  scheduler& clock = watch.device().clock();
  time_point last_sight = clock.now();
  gas_levels response;
  for (int steady = 0; steady < steady_polls;) {
    co_await sleep_for(clock, poll_interval);
    co_await watch.look();
    const std::string faults = blindness_seen_by(watch);
    if (faults.empty()) last_sight = clock.now();
    if (clock.now() - last_sight >= longest_blindness) {
      throw error{errc::procedure_failed, "the detector has stopped seeing: " + faults};
    }
    const gas_levels levels = levels_seen_by(watch);
    say(watch, faults.empty() ? levels_in_words(levels) : faults, true);
    const bool responds =
        levels.lel >= clear_level || levels.ppm >= background.ppm + least_ppm_rise;
    const bool holds_still =
        std::abs(levels.lel - response.lel) <= 1 && std::abs(levels.ppm - response.ppm) <= 1;
    steady = faults.empty() && responds && holds_still ? steady + 1 : 0;
    if (steady == 0) response = levels;
  }
  co_return response;
}

task<gas_levels> check_with_gas(guard& watch) {
  session& device = watch.device();
  const gas_levels background = levels_seen_by(watch);
  if (background.lel >= clear_level) {
    throw error{errc::procedure_failed,
                fmt::format("the detector already reads {}, at which it could not return to run "
                            "mode, so its relays were left enabled: wait for the gas to clear",
                            levels_in_words(background))};
  }
  hold mode =
      mode_hold(device, operating_mode::gas_check, "the gas check", detail::held_by_gas_check);
  mode.switch_off = [&device] { return leave_gas_check(device); };
  auto taking = watch.take(std::move(mode));
  co_await taking;
  auto asking = watch.ask_for(
      {.instruction = "The relays are disabled. Put the test gas or filter in the path",
       .removal = "Remove any test gas from the path.",
       .clears_within = longest_return,
       .wait_for_operator = false,
       .may_blind = true});
  co_await asking;
  const gas_levels response = co_await await_steady_response(watch, background);
  co_await watch.clear_test_gas();
  co_return response;
}

task<date_time> get_time(session& device) {
  const auto shown = co_await device.execute(read_clock{});
  co_return shown.time;
}

task<> put_time(session& device, date_time time) { co_await device.execute(write_clock{{time}}); }

}  // namespace

task<zero_outcome> zero::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, zero_on_a_clear_path, operating_mode::zero, path_clear);
}

task<zero_outcome> align::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, zero_on_a_clear_path, operating_mode::align, path_clear);
}

task<gas_levels> gas_check::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, check_with_gas);
}

task<clock_change> set_clock::run(session& device, attendant& /*staff*/) const {
  // The clock takes three writes, and stopping between them would leave half of each time.
  return set_and_check_clock(
      device.clock(),
      {[&device] { return get_time(device); },
       [&device](date_time wanted) { return ignoring_interrupts(put_time(device, wanted)); }},
      time);
}

}  // namespace hart::ultima_opir5
