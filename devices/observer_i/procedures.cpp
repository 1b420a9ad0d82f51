#include "general_monitors/safety_parts.hpp"
#include "observer_i/reports.hpp"

#include <cmath>

namespace hart::observer_i {
namespace {

using namespace std::chrono_literals;

// The last step of a calibration may show for only a second or two.
constexpr duration poll_interval = 500ms;
constexpr duration longest_wait_for_end = 10min;
constexpr unsigned most_missed_polls = 3;

std::string_view step_words(flags<calibration_step> step) {
  if (step.has(calibration_step::failed)) return "The calibration failed: remove the tester.";
  if (step.has(calibration_step::ok)) return "The calibration is done: remove the tester.";
  if (step.has(calibration_step::adjusting)) return "Adjusting: keep the tester in place.";
  if (step.has(calibration_step::in_progress)) return "Measuring: keep the tester in place.";
  return {};
}

// A mode that a command starts, and that only the detector ends.
class self_ending_mode {
 public:
  using counter = std::uint16_t read_event_counters::reply::*;

  self_ending_mode(guard& watch, std::string title, operating_mode mode, counter log)
      : watch_{watch}, device_{watch.device()}, title_{std::move(title)}, mode_{mode}, log_{log} {}

  /// Gives whether the mode is on.
  template <command Start>
  task<bool> start() {
    const auto before = co_await device_.execute(read_event_counters{});
    logged_before_ = before.*log_;
    auto taking = watch_.take(
        {.title = title_,
         .name = name_of(mode_),
         .switch_on = [&device = device_] { return send(device, Start{}); },
         .if_left = "it may still be running, and no leak be reported, until the detector ends it "
                    "or its power is cycled",
         .patience = longest_wait_for_end,
         .may_end_by_itself = true});
    co_await taking;
    seen_ = watch_.state().holds(name_of(mode_));
    co_return seen_;
  }

  /// Ends once the mode has come and gone.
  task<> follow() {
    for (unsigned missed = 0;;) {
      const auto now = co_await attempt(device_.execute(read_measurement{}));
      missed = now.error().kind() == error_kind::link_failure ? missed + 1 : 0;
      if ((missed == 0 || missed == most_missed_polls) && !note(now.value())) break;
      co_await sleep_for(device_.clock(), poll_interval);
    }
    co_await watch_.release(title_);
    co_await watch_.look();
    const auto after = co_await device_.execute(read_event_counters{});
    logged = after.*log_ > logged_before_;
    if (seen_ || logged) co_return;
    throw error{errc::procedure_failed,
                fmt::format("the detector accepted {}, but did not start it", title_)};
  }

  read_measurement::reply last{};
  flags<calibration_step> steps{};  ///< All that were seen.
  float peak_level = no_value;
  bool logged = false;

 private:
  // Gives whether the mode is still on.
  bool note(const read_measurement::reply& now) {
    const std::string_view words = step_words(now.step());
    if (!words.empty() && now.step() != last.step()) watch_.staff().report({std::string{words}});
    last = now;
    steps.bits |= now.step().bits;
    peak_level = std::fmax(peak_level, now.peak_level);
    const bool pending =
        mode_ == operating_mode::calibration && now.mode.has(operating_mode::calibration_pending);
    if (!now.mode.has(mode_) && !pending) return false;
    watch_.staff().report(
        {fmt::format("T{} is running: {} dB.", title_.substr(1), now.sound_level), {}, true});
    return true;
  }

  guard& watch_;
  session& device_;
  std::string title_;
  operating_mode mode_;
  counter log_;
  std::uint16_t logged_before_ = 0;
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

task<calibrate::outcome> calibrate_to_tester(guard& watch) {
  if (watch.staff().present()) {
    co_await watch.instruct("Have the 1701 tester ready at the detector, switched off.");
  }
  self_ending_mode mode{watch, "the calibration", operating_mode::calibration,
                        &read_event_counters::reply::calibrations};
  const bool is_waiting = co_await mode.start<start_calibration>();
  if (is_waiting) {
    auto asking =
        watch.ask_for({.instruction = "Apply the 1701 tester to the microphone, and switch it on.",
                       .removal = "Keep the tester switched off: it would now raise the alarm.",
                       .clears_within = 30s,
                       .wait_for_operator = false});
    co_await asking;
  }
  co_await mode.follow();
  co_await watch.clear_test_gas();
  const calibration_result ended = co_await result_of(watch.device(), mode);
  if (ended != calibration_result::ok && ended != calibration_result::adjusted) {
    throw error{errc::procedure_failed,
                fmt::format("the calibration's result is {}: check the tester, how it sits and the "
                            "microphone, and run it again",
                            ended)};
  }
  co_return calibrate::outcome{ended};
}

task<acoustic_test::outcome> listen_to_source(guard& watch) {
  self_ending_mode mode{watch, "the acoustic test", operating_mode::acoustic_test,
                        &read_event_counters::reply::maintenance};
  co_await mode.start<start_acoustic_test>();
  co_await mode.follow();
  const flags<fault> faults = detail::all_faults(mode.last);
  if (faults.has(fault::acoustic)) {
    throw error{errc::procedure_failed,
                fmt::format("the acoustic test failed with a peak of {} dB: check the microphone, "
                            "its windscreen and the sound source",
                            mode.peak_level)};
  }
  co_return acoustic_test::outcome{mode.peak_level, faults.has(fault::peak_level_low)};
}

task<alarm_test::outcome> drive_alarm(guard& watch, alarm_test asked) {
  const std::string test =
      co_await general_monitors::detail::start_alarm_test<switch_alarm_test>(watch);
  const auto now = co_await watch.device().execute(read_measurement{});
  auto pause = watch.pause(
      asked.hold, fmt::format("Check that the alarm relay has acted and the loop shows {} mA.",
                              now.loop_current));
  co_await pause;
  co_await watch.release(test);
  co_return alarm_test::outcome{now.loop_current};
}

}  // namespace

task<calibrate::outcome> calibrate::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, calibrate_to_tester);
}

task<acoustic_test::outcome> acoustic_test::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, listen_to_source);
}

task<alarm_test::outcome> alarm_test::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, drive_alarm, *this);
}

}  // namespace hart::observer_i
