#include <hart/devices/fl4000h.hpp>
#include <hart/model/clean_up.hpp>

#include "general_monitors/test_mode.hpp"

namespace hart::fl4000h {
namespace {

using general_monitors::detail::in_test_mode;
using general_monitors::detail::test_mode;

constexpr std::chrono::seconds poll_interval{1};

task<operating_mode> present_mode(session& device) {
  const auto shown = co_await device.execute(read_mode{});
  co_return shown.mode;
}

template <command Read>
task<bool> is_switched_on(session& device) {
  const auto shown = co_await device.execute(Read{});
  co_return shown.on;
}

bool is_lamp_mode(operating_mode mode) {
  return mode == operating_mode::test_lamp || mode == operating_mode::test_lamp_fire;
}

// The mode may go on showing a test, and so hide a latch, for a moment after the test has ended.
task<operating_mode> mode_after_test(session& device) {
  for (int looks_left = 3;; --looks_left) {
    const operating_mode mode = co_await present_mode(device);
    const bool testing = mode == operating_mode::alarm_test || is_lamp_mode(mode);
    if (!testing || looks_left == 0) co_return mode;
    co_await sleep_for(device.clock(), poll_interval);
  }
}

error left_signalling(operating_mode mode) {
  return error{errc::not_restored,
               fmt::format("the detector may have seen a real flame during the test, and is left "
                           "in mode {}: check the area, then release any latched relay with "
                           "`call reset_alarms`",
                           mode)};
}

error not_ready(operating_mode mode) {
  return error{errc::procedure_failed,
               fmt::format("the detector's mode is {}, not ready, so no test was started: see "
                           "`hartctl status`",
                           mode)};
}

// The warning and alarm outputs, while the alarm test has them.
class tripped_outputs {
 public:
  tripped_outputs(session& device, attendant& staff) : device_{device}, staff_{staff} {}

  task<> during(task<> work) {
    // Counters first: a flame that comes between the two reads then shows in one of them.
    counted_before_ = co_await device_.execute(read_event_counters{});
    const operating_mode mode = co_await present_mode(device_);
    if (mode != operating_mode::ready && mode != operating_mode::alarm_test) throw not_ready(mode);

    const test_mode test{"the alarm test", "call switch_alarm_test false",
                         [this] { return is_switched_on<read_alarm_test>(device_); },
                         [this](bool on) { return switch_test(on); }};
    auto guarded = with_clean_up(
        in_test_mode(device_, staff_, test, std::move(work)), release_latches(),
        "a relay may still be latched, until it is released with `call reset_alarms`");
    co_await guarded;
  }

  bool relays_reset = false;

 private:
  task<> switch_test(bool on) {
    if (on) {
      co_await switching_on(tripped_, device_.execute(switch_alarm_test{true}));
    } else {
      co_await device_.execute(switch_alarm_test{false});
    }
  }

  task<> release_latches() {
    if (!tripped_) co_return;
    const operating_mode mode = co_await mode_after_test(device_);
    if (mode == operating_mode::alarm_test) {
      throw error{errc::procedure_failed, "the detector's mode is still alarm_test"};
    }
    if (!signals_flame(mode)) co_return;
    const auto counted = co_await device_.execute(read_event_counters{});
    const bool only_latched = mode >= operating_mode::warning_latched &&
                              mode <= operating_mode::warning_and_alarm_latched;
    if (!only_latched || counted.warnings != counted_before_.warnings ||
        counted.alarms != counted_before_.alarms) {
      throw left_signalling(mode);
    }
    const auto sent = co_await attempt(device_.execute(reset_alarms{}));
    const operating_mode after = co_await present_mode(device_);
    if (signals_flame(after)) {
      sent.value();
      throw error{errc::procedure_failed, fmt::format("after the reset its mode is {}", after)};
    }
    relays_reset = true;
    staff_.report({"Released the relays that the test had latched."});
  }

  session& device_;
  attendant& staff_;
  response<read_event_counters::reply> counted_before_;
  bool tripped_ = false;
};

task<> await_lamp(session& device, attendant& staff, std::uint16_t checks_before) {
  staff.report(
      {"Flash the test lamp at the window. It may trip the outputs, and a real flame "
       "may go unreported meanwhile."});
  for (;;) {
    const operating_mode mode = co_await present_mode(device);
    if (mode == operating_mode::test_lamp_fire) break;
    if (mode != operating_mode::test_lamp) {
      const bool still_on = co_await is_switched_on<read_test_lamp_mode>(device);
      const auto counted = co_await device.execute(read_event_counters{});
      if (counted.maintenance > checks_before) break;
      if (!still_on || mode != operating_mode::ready) {
        throw error{errc::procedure_failed,
                    fmt::format("the detector went to mode {} before it saw the lamp: switch the "
                                "lamp off, or it will trip the outputs",
                                mode)};
      }
    }
    staff.report({.message = "Waiting for the detector to see the lamp.", .transient = true});
    co_await sleep_for(device.clock(), poll_interval);
  }
  staff.report({"The detector has seen the lamp."});
}

task<> await_darkness(session& device, attendant& staff) {
  const time_point deadline = device.clock().now() + std::chrono::minutes{1};
  staff.report({"Switch the lamp off: outside test lamp mode it trips the outputs."});
  for (;;) {
    const result<operating_mode> mode = co_await attempt(present_mode(device));
    if (mode.has_value() && *mode != operating_mode::test_lamp_fire) co_return;
    if (device.clock().now() >= deadline) {
      mode.value();
      throw error{errc::procedure_failed, "the detector still sees the lamp, or a real flame"};
    }
    staff.report({.message = "Waiting for the lamp to go out.", .transient = true});
    co_await sleep_for(device.clock(), poll_interval);
  }
}

task<> switch_lamp_mode(session& device, attendant& staff, bool on) {
  if (!on) co_await ignoring_interrupts(await_darkness(device, staff), 1);
  co_await device.execute(switch_test_lamp_mode{on});
}

// A lamp cannot be told from a flame, so a latch is reported and never released.
task<> check_outputs(session& device) {
  const operating_mode mode = co_await mode_after_test(device);
  if (signals_flame(mode)) throw left_signalling(mode);
}

}  // namespace

task<alarm_test::outcome> alarm_test::run(session& device, attendant& staff) const {
  tripped_outputs outputs{device, staff};
  auto testing = outputs.during(general_monitors::detail::hold_test(
      device, staff, hold, "Check that the warning and the alarm have arrived."));
  co_await testing;
  co_return outcome{outputs.relays_reset};
}

task<test_lamp::outcome> test_lamp::run(session& device, attendant& staff) const {
  const operating_mode mode = co_await present_mode(device);
  if (mode != operating_mode::ready && !is_lamp_mode(mode)) throw not_ready(mode);
  const auto counted = co_await device.execute(read_event_counters{});

  const test_mode lamp_mode{"test lamp mode", "call switch_test_lamp_mode false",
                            [&device] { return is_switched_on<read_test_lamp_mode>(device); },
                            [&](bool on) { return switch_lamp_mode(device, staff, on); }};
  auto testing = with_clean_up(
      in_test_mode(device, staff, lamp_mode, await_lamp(device, staff, counted.maintenance)),
      check_outputs(device),
      "the lamp may have latched a relay, until it is released with `call reset_alarms`");
  co_await testing;
  const auto recorded = co_await device.execute(read_last_lamp_check{});
  co_return outcome{recorded.time};
}

}  // namespace hart::fl4000h
