#include "detector_rig.hpp"

namespace hart::observer_i {
namespace {

using namespace std::chrono_literals;
using test::disturb_every_step;
using test::is_error;

void with_tester(detector_rig& bench) {
  bench.instrument.set_tester(1);
  bench.staff.on_perform = [](const std::string&) {};
}

void with_latching_relay(detector_rig& bench) {
  bench.target.execute(write_alarm_relay{true, false});
}

TEST(Calibrate, ReportsEachStepAndTheResult) {
  detector_rig bench;
  bench.staff.on_report = [&bench](const std::string& words) {
    if (words.starts_with("Apply the 1701")) bench.instrument.set_tester(-6);
  };
  EXPECT_EQ(bench.run(calibrate{}).value().result, calibration_result::adjusted);
  EXPECT_EQ(std::ranges::count(bench.staff.reports, "The calibration is done: remove the tester."),
            1);
  EXPECT_EQ(bench.instrument.mode(), operating_mode::operational);
}

TEST(Calibrate, FailsWithoutTheTesterOrFarFromIt) {
  for (const auto deviation : {std::optional<float>{}, std::optional<float>{15}}) {
    detector_rig bench;
    bench.instrument.set_tester(deviation);
    EXPECT_TRUE(
        is_error(bench.run(calibrate{}).error(), errc::procedure_failed, "result is failed"));
    EXPECT_EQ(bench.instrument.mode(), operating_mode::operational);
  }
}

TEST(Calibrate, StartsOnceAndWaitsForItsEndWhateverGoesWrong) {
  disturb_every_step<scripted_detector>(
      calibrate{}, with_tester, [](detector_rig& bench, const auto& outcome) {
        EXPECT_EQ(bench.instrument.mode(), operating_mode::operational);
        EXPECT_LE(bench.instrument.count_of(192), 1);
        EXPECT_TRUE(!outcome || bench.instrument.event_count(156) == 1);
      });
}

TEST(Calibrate, SaysWhatIsLeftOnAfterASecondInterrupt) {
  detector_rig bench;
  bench.staff.on_report = [&bench](const std::string& words) {
    if (words.starts_with("Apply") || words.starts_with("Only")) bench.link.interrupt();
  };
  EXPECT_TRUE(is_error(bench.run(calibrate{}).error(), errc::not_restored, "may still be running"));
  EXPECT_EQ(bench.instrument.mode(), operating_mode::calibration);
}

TEST(Calibrate, OutlastsItsTimeLimitUntilTheModeEnds) {
  detector_rig bench;
  EXPECT_TRUE(is_error(bench.run(calibrate{}, 10s).error(), errc::procedure_failed, "within 10 s"));
  EXPECT_EQ(bench.instrument.mode(), operating_mode::operational);
}

TEST(AcousticTest, PassesOrFailsByWhatTheDetectorHears) {
  detector_rig bench;
  bench.instrument.set_test_level(55);
  EXPECT_TRUE(is_error(bench.run(acoustic_test{}).error(), errc::procedure_failed, "55 dB"));
  bench.instrument.set_test_level(75);
  EXPECT_EQ(to_json(to_value(bench.run(acoustic_test{}).value())),
            R"({"peak_level":75,"peak_level_low":true})");
}

TEST(AcousticTest, StartsOnceAndWaitsForItsEndWhateverGoesWrong) {
  disturb_every_step<scripted_detector>(
      acoustic_test{}, [](detector_rig&) {},
      [](detector_rig& bench, const auto& outcome) {
        EXPECT_EQ(bench.instrument.mode(), operating_mode::operational);
        EXPECT_LE(bench.instrument.count_of(195), 1);
        EXPECT_TRUE(!outcome || bench.instrument.event_count(148) == 1);
      });
}

TEST(AcousticTest, IsNoPassIfItNeverRanOrThePowerFailed) {
  detector_rig deaf;
  deaf.instrument.always_answer(195, "");
  EXPECT_TRUE(is_error(deaf.run(acoustic_test{}).error(), errc::procedure_failed, "did not start"));
  detector_rig cut;
  cut.staff.on_report = [&cut](const std::string&) { cut.instrument.power_cycle(); };
  EXPECT_TRUE(is_error(cut.run(acoustic_test{}).error(), errc::procedure_failed, "restarted"));
}

TEST(AlarmTest, TripsTheRelayUntilTheAttendantGoesOn) {
  detector_rig bench;
  with_latching_relay(bench);
  bool tripped = false;
  bench.staff.on_perform = [&](const std::string&) { tripped = bench.instrument.relay_tripped(); };
  EXPECT_EQ(bench.run(alarm_test{}).value().loop_current, 20);
  EXPECT_TRUE(tripped);
  EXPECT_FALSE(bench.instrument.relay_tripped());
}

TEST(AlarmTest, EndsWhateverGoesWrong) {
  disturb_every_step<scripted_detector>(alarm_test{}, with_tester,
                                        [](detector_rig& bench, const auto&) {
                                          EXPECT_FALSE(bench.instrument.relay_tripped());
                                          EXPECT_EQ(bench.instrument.count_of(139), 0);
                                        });
}

TEST(AlarmTest, ReleasesALatchingRelayOrSaysThatItCouldNot) {
  disturb_every_step<scripted_detector>(
      alarm_test{}, with_latching_relay, [](detector_rig& bench, const auto& outcome) {
        EXPECT_NE(bench.instrument.mode(), operating_mode::alarm_test);
        EXPECT_LE(bench.instrument.count_of(139), 1);
        if (!bench.instrument.relay_tripped()) return;
        EXPECT_TRUE(is_error(outcome.error(), errc::not_restored, "may still be latched"));
      });
}

TEST(AlarmTest, NeverResetsARealAlarm) {
  detector_rig bench;
  with_latching_relay(bench);
  bench.staff.on_perform = [&bench](const std::string&) {
    bench.instrument.set_sound_level(96);
    bench.instrument.set_sound_level(52);
  };
  EXPECT_TRUE(is_error(bench.run(alarm_test{}).error(), errc::not_restored, "real flame or gas"));
  EXPECT_EQ(bench.instrument.mode(), operating_mode::alarm);
}

TEST(AlarmTest, NeverResetsAnAlarmThatCameJustBeforeItsStart) {
  detector_rig bench;
  with_latching_relay(bench);
  bench.on_request([&detector = bench.instrument] {
    const bool found_idle = detector.count_of(48) == 1;
    if (found_idle && detector.event_count(146) == 0) detector.log_event(146, from_hex("0060"));
  });
  EXPECT_TRUE(is_error(bench.run(alarm_test{}).error(), errc::not_restored, "logged_alarm"));
  EXPECT_EQ(bench.instrument.count_of(139), 0);
}

TEST(AlarmTest, DoesNotStartOnATestThatWasOnBeforehand) {
  detector_rig bench;
  bench.target.execute(switch_alarm_test{true});
  EXPECT_TRUE(is_error(bench.run(alarm_test{1s}).error(), errc::procedure_failed, "another test"));
  EXPECT_EQ(bench.instrument.mode(), operating_mode::alarm_test);
}

TEST(Procedures, StartNothingDuringAnAlarm) {
  detector_rig bench;
  bench.instrument.set_sound_level(96);
  for (const error& failure : {bench.run(calibrate{}).error(), bench.run(acoustic_test{}).error(),
                               bench.run(alarm_test{}).error()}) {
    EXPECT_TRUE(is_error(failure, errc::procedure_failed, "mode is alarm"));
  }
  for (const request& sent : bench.instrument.carried_out()) EXPECT_EQ(sent.effect, effect::read);
}

TEST(Procedures, PassOnARefusal) {
  detector_rig bench;
  with_latching_relay(bench);
  for (const auto command : std::to_array<std::uint16_t>({132, 149, 192, 195})) {
    bench.instrument.always_refuse(command, 16);
  }
  for (const error& failure : {bench.run(calibrate{}).error(), bench.run(acoustic_test{}).error(),
                               bench.run(alarm_test{}).error(), bench.run(set_clock{}).error()}) {
    EXPECT_TRUE(is_error(failure, errc::refused, "access restricted"));
  }
  EXPECT_EQ(bench.instrument.count_of(139), 0);
}

TEST(SetClock, SucceedsOnlyIfTheClockShowsTheTime) {
  static constexpr date_time noon{std::chrono::year{2031} / 5 / 17, {12h}};
  disturb_every_step<scripted_detector>(
      set_clock{noon}, [](detector_rig&) {},
      [](detector_rig& bench, const auto& outcome) {
        if (!outcome) return;
        EXPECT_LT(std::chrono::abs(bench.target.execute(read_clock{}).time - noon), 5s);
      });
}

}  // namespace
}  // namespace hart::observer_i
