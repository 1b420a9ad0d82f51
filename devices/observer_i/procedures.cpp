#include <hart/model/clean_up.hpp>

#include "general_monitors/test_mode.hpp"
#include "observer_i/reports.hpp"

#include <cmath>

namespace hart::observer_i {
namespace {

using namespace std::chrono_literals;
using measurement = read_measurement::reply;

constexpr duration poll_interval = 1s;
constexpr duration time_to_start = 3s;
constexpr duration longest_wait_for_end = 10min;
constexpr unsigned most_missed_polls = 3;

task<bool> signals_alarm(session& device) {
  const auto now = co_await device.execute(read_measurement{});
  const auto status = co_await device.execute(read_additional_status{});
  co_return now.mode.has(operating_mode::alarm) || status.alerts.has(alert::alarm_or_warning);
}

// A fault does not stand in the way, since a test may be what clears it.
task<> require_idle(session& device) {
  const auto now = co_await device.execute(read_measurement{});
  auto busy = now.mode;
  if (busy.set(operating_mode::operational, false).set(operating_mode::fault, false).any()) {
    throw error{errc::procedure_failed,
                fmt::format("the detector's mode is {}: nothing was started; try again once it is "
                            "operational",
                            detail::mode_names(now.mode))};
  }
  const auto status = co_await device.execute(read_additional_status{});
  if (status.alerts.has(alert::alarm_or_warning)) {
    throw error{errc::procedure_failed,
                "the detector signals an alarm or a warning: nothing was started; look for a leak"};
  }
}

std::string_view step_words(flags<calibration_step> step) {
  if (step.has(calibration_step::failed)) return "The calibration failed: remove the tester.";
  if (step.has(calibration_step::ok)) return "The calibration is done: remove the tester.";
  if (step.has(calibration_step::adjusting)) return "Adjusting: keep the tester in place.";
  if (step.has(calibration_step::in_progress)) return "Measuring: keep the tester in place.";
  return "Apply the 1701 tester to the microphone, and switch it on.";
}

// A mode that a command starts, and that only the detector ends.
class self_ending_mode {
 public:
  using counter = std::uint16_t read_event_counters::reply::*;

  self_ending_mode(session& device, attendant& staff, std::string_view name,
                   flags<operating_mode> modes, counter log)
      : device_{device}, staff_{staff}, name_{name}, modes_{modes}, log_{log} {}

  /// Ends once the mode has come and gone.
  task<> run(task<response<no_fields>> start) {
    const auto before = co_await device_.execute(read_event_counters{});
    auto guarded = with_clean_up(
        start_and_follow(std::move(start)), ignoring_interrupts(wait_for_end(), 1),
        fmt::format("the {} may still be running, and no leak be detected, until the detector "
                    "ends it or its power is cycled",
                    name_));
    co_await guarded;
    const auto after = co_await device_.execute(read_event_counters{});
    logged = after.*log_ > before.*log_;
    if (seen_ || logged) co_return;
    if (lost_start_) throw error{*lost_start_};
    throw error{errc::procedure_failed,
                fmt::format("the detector accepted the {}, but did not start it", name_)};
  }

  measurement last{};
  flags<calibration_step> steps{};  ///< All that were seen.
  float peak_level = no_value;
  bool logged = false;

 private:
  task<> start_and_follow(task<response<no_fields>> start) {
    const auto sent = co_await attempt(switching_on(may_be_on_, std::move(start)));
    started_ = device_.clock().now();
    if (sent.error().code() == errc::outcome_unknown) {
      lost_start_ = sent.error();
    } else {
      sent.value();
    }
    co_await follow();
  }

  task<> wait_for_end() {
    if (!may_be_on_) co_return;
    staff_.report(
        {fmt::format("Only the detector can end the {}: waiting for that. Interrupt "
                     "again to stop waiting.",
                     name_)});
    co_await with_time_limit(device_.clock(), longest_wait_for_end, follow());
  }

  task<> follow() {
    for (unsigned missed = 0; may_be_on_;) {
      co_await sleep_for(device_.clock(), poll_interval);
      const auto now = co_await attempt(device_.execute(read_measurement{}));
      const bool lost = now.has_error() && now.error().kind() == error_kind::link_failure;
      missed = lost ? missed + 1 : 0;
      if (!lost || missed == most_missed_polls) note(now.value());
    }
  }

  void note(const measurement& now) {
    // A power cycle ends the mode too, but is no result.
    if (now.mode.has(operating_mode::start_up)) {
      may_be_on_ = false;
      throw error{errc::procedure_failed,
                  fmt::format("the detector restarted during the {}", name_)};
    }
    if (now.step().any() && now.step() != last.step()) {
      staff_.report({std::string{step_words(now.step())}});
    }
    last = now;
    steps.bits |= now.step().bits;
    peak_level = std::fmax(peak_level, now.peak_level);
    if ((now.mode.bits & modes_.bits) != 0) {
      seen_ = true;
      staff_.report({fmt::format("The {} is running: {} dB.", name_, now.sound_level), {}, true});
    } else if (seen_ || device_.clock().now() >= started_ + time_to_start) {
      may_be_on_ = false;
    }
  }

  session& device_;
  attendant& staff_;
  std::string_view name_;
  flags<operating_mode> modes_;
  counter log_;
  time_point started_{};
  std::optional<error> lost_start_;
  bool may_be_on_ = false;
  bool seen_ = false;
};

// The last step may pass between two polls, so the log is asked first.
task<calibration_result> result_of(session& device, const self_ending_mode& mode) {
  if (mode.steps.has(calibration_step::failed)) co_return calibration_result::failed;
  if (mode.logged) {
    co_await device.execute(select_event{0});
    const auto entry = co_await device.execute(read_calibration_event{});
    const auto selected = co_await device.execute(read_event_index{});
    if (selected.index == 0) co_return entry.result;
  }
  if (!mode.steps.has(calibration_step::ok)) {
    throw error{
        errc::procedure_failed,
        "the calibration ended without a result: look at `hartctl events`, or run it again"};
  }
  co_return mode.steps.has(calibration_step::adjusting) ? calibration_result::adjusted
                                                        : calibration_result::ok;
}

class alarm_trial {
 public:
  alarm_trial(session& device, attendant& staff) : device_{device}, staff_{staff} {}

  task<alarm_test::outcome> run(std::optional<float_seconds> hold) {
    // Counted first, so that an alarm just after the check for one is not taken for an old one.
    const auto counted = co_await device_.execute(read_event_counters{});
    alarms_before_ = counted.alarms;
    const bool on_before = co_await is_on();
    if (!on_before) co_await require_idle(device_);
    const auto settings = co_await device_.execute(read_settings{});
    latching_ = settings.latching;

    const general_monitors::detail::test_mode mode{"the alarm test", "call switch_alarm_test false",
                                                   [this] { return is_on(); },
                                                   [this](bool on) { return set(on); }};
    auto guarded = with_clean_up(
        general_monitors::detail::in_test_mode(device_, staff_, mode, observe(hold)),
        release_relay(),
        "the alarm relay may still be latched, until it is released with `call reset_alarms`");
    co_await guarded;
    if (!latching_ || !started_) co_await look_for_real_alarm();
    co_return done_;
  }

 private:
  task<bool> is_on() {
    const auto now = co_await device_.execute(read_measurement{});
    co_return now.mode.has(operating_mode::alarm_test);
  }

  task<> set(bool on) {
    auto sending = device_.execute(switch_alarm_test{on});
    if (on) sending = switching_on(started_, std::move(sending));
    co_await sending;
  }

  task<> observe(std::optional<float_seconds> hold) {
    const auto now = co_await device_.execute(read_measurement{});
    done_.loop_current = now.loop_current;
    auto holding = general_monitors::detail::hold_test(
        device_, staff_, hold,
        fmt::format("Check that the alarm relay has acted and the loop shows {} mA.",
                    now.loop_current));
    co_await holding;
  }

  // A leak that is still being heard may not have been logged yet.
  task<> look_for_real_alarm() {
    const auto settings = co_await device_.execute(read_settings{});
    const auto now = co_await device_.execute(read_measurement{});
    const auto counted = co_await device_.execute(read_event_counters{});
    done_.real_alarm =
        counted.alarms != alarms_before_ ||
        (now.mode.has(operating_mode::alarm) && now.sound_level >= settings.alarm_level);
    if (done_.real_alarm)
      staff_.report({"A real alarm came during the test: it has not been reset."});
  }

  task<> release_relay() {
    if (!started_ || !latching_) co_return;
    const bool shown_before = co_await signals_alarm(device_);
    co_await look_for_real_alarm();
    if (done_.real_alarm) co_return;
    const auto sent = co_await attempt(device_.execute(reset_alarms{}));
    if (sent.error().code() != errc::outcome_unknown || !shown_before) sent.value();
    co_await sleep_for(device_.clock(), poll_interval);
    const bool still_shown = co_await signals_alarm(device_);
    if (still_shown) throw error{errc::procedure_failed, "the detector still signals an alarm"};
    staff_.report({"Released the latched alarm relay."});
  }

  session& device_;
  attendant& staff_;
  alarm_test::outcome done_;
  std::uint16_t alarms_before_ = 0;
  bool latching_ = false;
  bool started_ = false;
};

}  // namespace

task<calibrate::outcome> calibrate::run(session& device, attendant& staff) const {
  if (staff.present()) {
    auto asking = staff.perform("Have the 1701 tester ready at the detector, switched off.");
    co_await asking;
  }
  co_await require_idle(device);
  flags<operating_mode> modes;
  modes.set(operating_mode::calibration).set(operating_mode::calibration_pending);
  self_ending_mode mode{device, staff, "calibration", modes,
                        &read_event_counters::reply::calibrations};
  co_await mode.run(device.execute(start_calibration{}));
  const calibration_result ended = co_await result_of(device, mode);
  if (ended != calibration_result::ok && ended != calibration_result::adjusted) {
    throw error{errc::procedure_failed,
                fmt::format("the calibration's result is {}: check the tester, how it sits and the "
                            "microphone, and run it again",
                            ended)};
  }
  co_return outcome{ended};
}

task<acoustic_test::outcome> acoustic_test::run(session& device, attendant& staff) const {
  co_await require_idle(device);
  self_ending_mode mode{device, staff, "acoustic test",
                        flags<operating_mode>{}.set(operating_mode::acoustic_test),
                        &read_event_counters::reply::maintenance};
  co_await mode.run(device.execute(start_acoustic_test{}));
  auto faults = mode.last.faults;
  faults.bits |= mode.last.priority_fault.bits;
  if (faults.has(fault::acoustic)) {
    throw error{errc::procedure_failed,
                fmt::format("the acoustic test failed with a peak of {} dB: check the microphone, "
                            "its windscreen and the sound source",
                            mode.peak_level)};
  }
  if (mode.last.mode.has(operating_mode::fault)) {
    throw error{errc::procedure_failed,
                "the detector is in fault mode after the acoustic test: see `hartctl status`"};
  }
  co_return outcome{mode.peak_level, faults.has(fault::peak_level_low)};
}

task<alarm_test::outcome> alarm_test::run(session& device, attendant& staff) const {
  alarm_trial trial{device, staff};
  co_return co_await trial.run(hold);
}

}  // namespace hart::observer_i
