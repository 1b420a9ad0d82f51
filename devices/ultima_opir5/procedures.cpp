#include <hart/model/clean_up.hpp>

#include "ultima_opir5/parts.hpp"

namespace hart::ultima_opir5 {
namespace {

using namespace std::chrono_literals;

constexpr duration poll_interval = 1s;
constexpr duration longest_return = 3min;
constexpr int clear_level = 5;          // The detector returns to run only below this.
constexpr int lowest_ppm_warning = 40;  // No ppm·m warning can be set lower.

bool is_safe(gas_levels levels) {
  return levels.lel < clear_level && levels.ppm < lowest_ppm_warning;
}

// Without its beam the detector may read as clear, whatever is in the path.
bool is_blind(flags<fault> faults) {
  return faults.has(fault::beam_block) || faults.has(fault::transmitter);
}

std::string levels_in_words(gas_levels levels) {
  return fmt::format("{} % of the LEL·m scale, {} % of the ppm·m scale", levels.lel, levels.ppm);
}

// One stay outside run mode.
class excursion {
 public:
  excursion(session& device, attendant& staff, operating_mode wanted)
      : device_{device}, staff_{staff}, wanted_{wanted} {}

  task<zero_outcome> zero_or_align(bool path_clear) {
    zero_outcome outcome;
    outcome.before = co_await levels_in_run_mode();
    if (!path_clear && std::max(outcome.before.lel, outcome.before.ppm) >= clear_level)
      co_await ask_for_clear_path(outcome.before);
    co_await and_back(watch_until_run());
    const auto found = co_await device_.execute(read_quick_faults{});
    if (found.faults.has(fault::zero) || found.faults.has(fault::calibration) ||
        is_blind(found.faults)) {
      throw error{errc::procedure_failed,
                  fmt::format("the zero failed: {}. Clear the path, and try again",
                              detail::in_words(found.faults))};
    }
    outcome.after = co_await detail::read_levels(device_);
    if (std::max(std::abs(outcome.after.lel), std::abs(outcome.after.ppm)) >= clear_level) {
      throw error{
          errc::procedure_failed,
          fmt::format("after the zero, the detector reads {}: clear the path, and try again",
                      levels_in_words(outcome.after))};
    }
    const auto signal = co_await device_.execute(read_alignment{});
    outcome.signal = signal.percent;
    co_return outcome;
  }

  task<gas_levels> check_with_gas() {
    const gas_levels background = co_await levels_in_run_mode();
    if (!is_safe(background)) {
      throw error{errc::procedure_failed,
                  fmt::format("the detector already reads {}, so its relays were left enabled: "
                              "wait for the gas to clear",
                              levels_in_words(background))};
    }
    const auto found = co_await device_.execute(read_quick_faults{});
    if (is_blind(found.faults)) {
      throw error{errc::procedure_failed,
                  fmt::format("nothing was changed: {}. Clear the path, and check the source",
                              detail::in_words(found.faults))};
    }
    gas_levels response;
    co_await and_back(await_response(background, response));
    co_return response;
  }

 private:
  void say(std::string words, bool transient = false) {
    staff_.report({.message = std::move(words), .transient = transient});
  }

  task<operating_mode> mode() {
    const auto read = co_await device_.execute(read_mode{});
    co_return operating_mode{read.mode.bits};
  }

  task<gas_levels> levels_in_run_mode() {
    const operating_mode now = co_await mode();
    if (now != operating_mode::run) {
      throw error{
          errc::procedure_failed,
          fmt::format("the detector is in mode {}, so nothing was changed: wait for run mode",
                      now)};
    }
    co_return co_await detail::read_levels(device_);
  }

  task<> ask_for_clear_path(gas_levels levels) {
    const std::string seen = "the detector reads " + levels_in_words(levels);
    if (!staff_.present()) {
      throw error{errc::invalid_value, seen +
                                           ", which a zero would hide: make sure that there is no "
                                           "gas, and give path_clear=true"};
    }
    const std::string instruction = "Make sure that there is no gas in the path: " + seen;
    co_await staff_.perform(instruction);
    co_await levels_in_run_mode();
  }

  task<> and_back(task<> work) {
    return with_clean_up(
        std::move(work), come_back(),
        fmt::format("the detector may still be in mode {}, and raises no alarm until it is back in "
                    "run mode: clear the path, then call write_mode run",
                    wanted_));
  }

  task<> enter() {
    const auto sent = co_await attempt(switching_on(away_, device_.execute(write_mode{{wanted_}})));
    if (detail::may_take_effect(sent.error().response_code().value_or(0))) {
      away_ = true;
    } else if (sent.error().code() != errc::outcome_unknown) {
      sent.value();
    }
    for (int polls = 0; polls < 5; ++polls) {
      const operating_mode now = co_await mode();
      if (now == wanted_) co_return;
      co_await sleep_for(device_.clock(), poll_interval);
    }
    sent.value();
    throw error{errc::procedure_failed,
                fmt::format("the detector accepted mode {} but did not enter it: start it from the "
                            "detector's own menu",
                            wanted_)};
  }

  task<> watch_until_run() {
    co_await enter();
    if (wanted_ == operating_mode::align)
      say("Aim for the highest signal. The detector then zeroes: keep the path clear");
    bool zeroing = false;
    for (;;) {
      const operating_mode now = co_await mode();
      if (now == operating_mode::run) break;
      if (now == operating_mode::start_up)
        throw error{errc::procedure_failed,
                    "the detector restarted: check its supply, and try again"};
      if (now == operating_mode::align) {
        const auto signal = co_await device_.execute(read_alignment{});
        say(fmt::format("Signal {} %", signal.percent), true);
      } else if (!std::exchange(zeroing, true)) {
        say("Zeroing");
      }
      co_await sleep_for(device_.clock(), poll_interval);
    }
    away_ = false;
  }

  task<> await_response(gas_levels background, gas_levels& response) {
    constexpr int steady_polls = 5;
    constexpr int least_ppm_rise = 10;
    co_await enter();
    say("The relays are disabled. Put the test gas or filter in the path");
    for (int steady = 0; steady < steady_polls;) {
      co_await sleep_for(device_.clock(), poll_interval);
      const gas_levels levels = co_await detail::read_levels(device_);
      const operating_mode now = co_await mode();
      if (now != wanted_)
        throw error{
            errc::procedure_failed,
            "the detector left the gas check, and its relays are enabled: remove the test gas"};
      say(levels_in_words(levels), true);
      const bool responds =
          levels.lel >= clear_level || levels.ppm >= background.ppm + least_ppm_rise;
      if (responds && std::abs(levels.lel - response.lel) <= 1 &&
          std::abs(levels.ppm - response.ppm) <= 1) {
        ++steady;
      } else {
        steady = 0;
        response = levels;
      }
    }
  }

  // Asks for run mode if that is safe. True once the detector is in it.
  task<bool> step_back() {
    const operating_mode now = co_await mode();
    if (now == operating_mode::run) co_return true;
    // Anything else ends by itself, as does the zero that follows an alignment.
    if (now != wanted_) co_return false;
    const gas_levels levels = co_await detail::read_levels(device_);
    if (!is_safe(levels)) {
      say("Waiting for the gas to clear: " + levels_in_words(levels), true);
      co_return false;
    }
    const auto found = co_await device_.execute(read_quick_faults{});
    if (now == operating_mode::gas_check && is_blind(found.faults)) {
      say("Waiting for the beam to return", true);
      co_return false;
    }
    co_await device_.unless_refused(write_mode{{operating_mode::run}});
    const operating_mode after = co_await mode();
    co_return after == operating_mode::run;
  }

  task<bool> wait_for_run() {
    constexpr int most_failures = 3;
    const time_point deadline = device_.clock().now() + longest_return;
    for (int failures = 0; failures < most_failures && device_.clock().now() < deadline;) {
      co_await sleep_for(device_.clock(), poll_interval);
      const result<bool> back = co_await attempt(step_back());
      if (back.has_value() && *back) co_return true;
      failures = back.has_value() ? 0 : failures + 1;
    }
    co_return false;
  }

  task<> come_back() {
    if (!away_) co_return;
    if (wanted_ == operating_mode::gas_check) say("Remove any test gas from the path");
    const result<bool> waited = co_await attempt(ignoring_interrupts(wait_for_run(), 1));
    if (waited.has_value() && *waited) co_return;
    const bool back = co_await step_back();
    if (back) co_return;
    const gas_levels levels = co_await detail::read_levels(device_);
    const operating_mode now = co_await mode();
    if (now == operating_mode::run) co_return;
    throw error{
        errc::not_restored,
        fmt::format(
            "the detector is still in mode {} and reads {}. It raises no alarm until it is back in "
            "run mode: clear the path, then check its status and if need be call write_mode run",
            now, levels_in_words(levels))};
  }

  session& device_;
  attendant& staff_;
  operating_mode wanted_;
  bool away_ = false;
};

task<date_time> get_time(session& device) {
  const auto shown = co_await device.execute(read_clock{});
  co_return shown.time;
}

task<> put_time(session& device, date_time time) { co_await device.execute(write_clock{{time}}); }

}  // namespace

task<zero_outcome> zero::run(session& device, attendant& staff) const {
  excursion stay{device, staff, operating_mode::zero};
  co_return co_await stay.zero_or_align(path_clear);
}

task<zero_outcome> align::run(session& device, attendant& staff) const {
  excursion stay{device, staff, operating_mode::align};
  co_return co_await stay.zero_or_align(path_clear);
}

task<gas_levels> gas_check::run(session& device, attendant& staff) const {
  excursion stay{device, staff, operating_mode::gas_check};
  co_return co_await stay.check_with_gas();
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
