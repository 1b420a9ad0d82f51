#include "detector_rig.hpp"
#include "support/restore_check.hpp"

namespace hart::observer_i::hazards {
namespace {

using namespace std::chrono_literals;
using test::is_error;

bool tells_of_an_alarm(const error& failure) {
  return std::string_view{failure.what()}.find("flame or gas alarm") != std::string_view::npos;
}

void leak_after(detector_rig& bench, std::string words) {
  bench.staff.on_report = [&bench, words = std::move(words)](const std::string& step) {
    if (step.starts_with(words)) bench.instrument.set_sound_level(96);
  };
}

void lose_every(detector_rig& bench, unsigned command) {
  bench.wire.inject(
      {.kind = sim::fault_kind::lost_request,
       .times = sim::fault::always,
       .when = [command](const frame_view& asked) { return asked.command() == command; }});
}

safety_state look_at(detector_rig& bench, const safety_state* before = nullptr) {
  return bench.target.run([before](session& device) { return device.safety(before); });
}

result<std::vector<std::string>> restore_one(detector_rig& bench, named_value setting) {
  plant::backup file = test::backup_of(bench);
  file.settings = {std::move(setting)};
  return test::restore_to(bench, file);
}

TEST(LeakLook, CostsThreeRequestsAndTwoDuringATest) {
  detector_rig bench;
  const safety_state first = look_at(bench);
  const auto cost = [&] {
    const auto before = bench.instrument.carried_out().size();
    look_at(bench, &first);
    return bench.instrument.carried_out().size() - before;
  };
  EXPECT_EQ(cost(), 3U);
  bench.target.execute(switch_alarm_test{true});
  EXPECT_EQ(cost(), 2U);
}

TEST(LeakLook, ListsNeitherTheAlarmTestNorTheSoundSourceAsAnAlarm) {
  detector_rig bench;
  bench.target.execute(switch_alarm_test{true});
  EXPECT_TRUE(look_at(bench).holds("alarm_test"));
  EXPECT_TRUE(look_at(bench).warnings().empty());
  bench.target.execute(switch_alarm_test{false});
  bench.target.execute(start_acoustic_test{});
  const safety_state seen = look_at(bench);
  EXPECT_TRUE(seen.holds("acoustic_test") && seen.blind.empty() && seen.warnings().empty());
}

TEST(LeakLook, ReadsTheThresholdIfTheTriggerLevelIsNoneInDecibels) {
  detector_rig bench;
  bench.instrument.always_answer(163, "0002 0000 40800000 0000 0000 01 0000 00 00 34 42500000");
  EXPECT_EQ(look_at(bench).gauges.at(0).on, 79);
}

TEST(LeakHazards, NothingStartsWhileTheAlarmDelayRuns) {
  detector_rig bench;
  bench.target.execute(write_alarm_delay{600s});
  bench.instrument.set_sound_level(96);
  for (const error& failure : {bench.run(calibrate{}).error(), bench.run(acoustic_test{}).error(),
                               bench.run(alarm_test{}).error()}) {
    EXPECT_TRUE(is_error(failure, errc::procedure_failed, "96 dB, and the threshold 79 dB"));
  }
  EXPECT_STREQ(bench.run(set_clock{}).error().what(), "");
}

TEST(LeakHazards, AnAlarmBelowTheThresholdCountsAsInEnhancedMode) {
  detector_rig bench;
  bench.instrument.always_answer(163, "0400 0000 41A00000 0000 0000 4F 0000 00 00 3C 42700000");
  EXPECT_TRUE(is_error(bench.run(alarm_test{}).error(), errc::procedure_failed, "gas_leak"));
  EXPECT_EQ(bench.instrument.count_of(139), 0);
}

TEST(LeakHazards, ALeakAtAnyRequestOfTheAlarmTestIsToldAndNeverAcknowledged) {
  for (const bool stays : {false, true}) {
    for (int step = 1;; ++step) {
      SCOPED_TRACE(fmt::format("at request {}, stays: {}", step, stays));
      detector_rig bench;
      bench.target.execute(write_alarm_relay{true, false});
      int left = step;
      unsigned next = 0;
      bench.wire.watch([&](const sim::wire_frame& frame) {
        const auto asked = inspect_frame(frame.content).frame();
        if (asked->type() != frame_type::request) return;
        if (left == -1) next = asked->command();
        if (left-- != 0) return;
        bench.instrument.set_sound_level(96);
        if (!stays) bench.instrument.set_sound_level(52);
      });
      const auto outcome = bench.run(alarm_test{});
      ASSERT_TRUE(tells_of_an_alarm(outcome.error())) << outcome.error().what();
      // No read can come between the last one and the acknowledgement.
      if (next == 139) break;
      EXPECT_EQ(bench.instrument.count_of(139), 0);
      EXPECT_EQ(bench.instrument.mode(), operating_mode::alarm);
    }
  }
}

TEST(LeakHazards, ALeakEndsTheAlarmTestBeforeItsDelayHasPassed) {
  detector_rig bench;
  bench.target.execute(write_alarm_delay{600s});
  leak_after(bench, "Started");
  const time_point start = bench.clock.now();
  EXPECT_TRUE(is_error(bench.run(alarm_test{300s}).error(), errc::procedure_failed, "96 dB"));
  EXPECT_LT(bench.clock.now() - start, 15s);
  EXPECT_NE(bench.instrument.mode(), operating_mode::alarm_test);
}

TEST(LeakHazards, ALeakThatOutlastsTheAcousticTestFailsIt) {
  detector_rig bench;
  leak_after(bench, "The acoustic test is running");
  EXPECT_TRUE(is_error(bench.run(acoustic_test{}).error(), errc::procedure_failed, "gas_leak"));
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(LeakHazards, ALeakThatOutlastsTheCalibrationFailsItAndStaysLatched) {
  for (const auto delay : {0s, 600s}) {
    detector_rig bench;
    bench.target.execute(write_alarm_relay{true, false});
    bench.target.execute(write_alarm_delay{delay});
    bench.instrument.set_tester(1);
    leak_after(bench, "Measuring");
    EXPECT_TRUE(tells_of_an_alarm(bench.run(calibrate{}).error()));
    EXPECT_EQ(bench.instrument.count_of(139), 0);
  }
}

TEST(LeakHazards, ALeakAsTheCalibrationStartsIsToldAtOnce) {
  detector_rig bench;
  bench.on_request([&] {
    if (bench.instrument.count_of(192) != 0) bench.instrument.set_sound_level(96);
  });
  const time_point start = bench.clock.now();
  const error failure = bench.run(calibrate{}).error();
  EXPECT_TRUE(tells_of_an_alarm(failure));
  EXPECT_TRUE(is_error(failure, errc::not_restored, "the calibration may still be on"));
  EXPECT_LT(bench.clock.now() - start, 10s);
}

TEST(LeakHazards, OnlyItsCuresStartOnAnAcousticFault) {
  detector_rig bench;
  bench.instrument.set_faults({0x0004});
  bench.instrument.set_tester(1);
  EXPECT_TRUE(is_error(bench.run(alarm_test{}).error(), errc::procedure_failed, "cannot see"));
  EXPECT_STREQ(bench.run(calibrate{}).error().what(), "");
  EXPECT_STREQ(bench.run(acoustic_test{}).error().what(), "");
  bench.instrument.set_faults({0x0001});
  EXPECT_TRUE(is_error(bench.run(acoustic_test{}).error(), errc::procedure_failed, "supply"));
}

TEST(LeakRestore, RaisesNeitherThresholdNorDelayOverALeak) {
  for (const auto delay : {0s, 600s}) {
    detector_rig bench;
    bench.target.execute(write_alarm_delay{delay});
    bench.instrument.set_sound_level(85);
    for (const char* name : {"alarm_level", "alarm_delay"}) {
      EXPECT_TRUE(is_error(restore_one(bench, {name, {std::int64_t{90}}}).error(),
                           errc::procedure_failed, "--during-alarm"));
    }
    EXPECT_EQ(bench.instrument.count_of(136) + bench.instrument.count_of(201), 1);
    EXPECT_STREQ(restore_one(bench, {"current_range", {"from_1_25_ma"}}).error().what(), "");
  }
}

TEST(LeakReports, AlarmsAreUnknownAndValuesDoubtfulWhileALeakCouldGoUnreported) {
  const std::vector<std::function<void(detector_rig&)>> maskings{
      [](detector_rig& bench) { bench.target.execute(start_calibration{}); },
      [](detector_rig& bench) { bench.target.execute(start_acoustic_test{}); },
      [](detector_rig& bench) { bench.target.execute(switch_alarm_test{true}); },
      [](detector_rig& bench) { bench.instrument.power_cycle(); },
      [](detector_rig& bench) { bench.instrument.set_faults({0x0004}); },
      [](detector_rig& bench) { bench.instrument.set_malfunction(true); }};
  for (const auto& mask : maskings) {
    detector_rig bench;
    mask(bench);
    const status_report status = bench.target.status();
    EXPECT_TRUE(status.alarms_incomplete) << to_string(status);
    const std::vector<reading> values = bench.target.read();
    for (const reading& each : {values.at(0), values.at(2), values.at(3)}) {
      EXPECT_LE(each.quality.value_or(variable_quality::good), variable_quality::poor)
          << to_string(status);
    }
  }
}

TEST(LeakReports, ALowPeakMakesValuesPoorAndHidesNoAlarm) {
  detector_rig bench;
  bench.instrument.set_faults({0x1000});
  for (const reading& each : bench.target.read()) EXPECT_EQ(each.quality, variable_quality::poor);
  EXPECT_EQ(bench.target.status().alarm_names(), "none");
}

TEST(LeakReports, ALeakOutlivesLaterReadsThatGoUnanswered) {
  for (const unsigned command : {48U, 164U}) {
    detector_rig bench;
    bench.instrument.set_sound_level(96);
    lose_every(bench, command);
    const observation seen = bench.target.run([](session& device) { return device.observe(); });
    EXPECT_EQ(seen.status.alarm_names(), "gas_leak");
    EXPECT_EQ(seen.status.has("additional_status_unknown"), command == 48);
    EXPECT_EQ(to_string(seen.values.at(0)), "sound_level 96 dB");
    EXPECT_EQ(seen.values.at(4).quality == variable_quality::bad, command == 164);
  }
}

}  // namespace
}  // namespace hart::observer_i::hazards
