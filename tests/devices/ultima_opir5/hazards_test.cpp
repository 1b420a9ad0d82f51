#include "detector_rig.hpp"
#include "support/restore_check.hpp"

namespace hart::test {
namespace {

using opir::operating_mode;

constexpr std::uint16_t zeros_logged = 0xDF;

// Answers exception 04 to a read that begins at one of these registers.
struct failing_detector : sim::ultima_opir5_device {
  std::optional<reply> answer(const modbus::frame_view& request, time_point now) override {
    if (failing.contains(request.data[1])) return reply{request.function, 4, 0, {}};
    return ultima_opir5_device::answer(request, now);
  }

  std::set<std::uint8_t> failing;
};

// Runs `change` once, at the first report that begins with these words.
void upon(opir_rig& bench, std::string words, std::function<void()> change) {
  bench.staff.on_report = [words = std::move(words), change = std::move(change),
                           done = false](const std::string& said) mutable {
    if (said.starts_with(words) && !std::exchange(done, true)) change();
  };
}

// Runs `change` at the first request from `delay` on.
void after(opir_rig& bench, duration delay, std::function<void()> change) {
  bench.on_request([&bench, due = bench.clock.now() + delay, change = std::move(change)]() mutable {
    if (change && bench.clock.now() >= due) std::exchange(change, nullptr)();
  });
}

bool was_told(const opir_rig& bench, std::string_view words) {
  return std::ranges::any_of(bench.staff.reports, [&](const std::string& each) {
    return each.find(words) != std::string::npos;
  });
}

TEST(OpirHazards, NoZeroStartsOnABlindDetector) {
  for (const auto fault : std::to_array<std::uint16_t>({0x0004, 0x0400, 0x0020})) {
    opir_rig bench;
    unsigned writes = 0;
    count_writes(bench, writes);
    bench.instrument.content(0x2E) = 60;  // A blocked beam is only pending.
    bench.instrument.set_faults({fault});
    EXPECT_TRUE(
        is_error(bench.run(opir::zero{{true}}).error(), errc::procedure_failed, "cannot see"));
    EXPECT_TRUE(
        is_error(bench.run(opir::gas_check{}).error(), errc::procedure_failed, "cannot see"));
    EXPECT_EQ(writes, 0U);
  }
}

TEST(OpirHazards, AZeroCuresAFailedZeroAndAnAlignmentALostBeam) {
  opir_rig bench;
  bench.instrument.set_faults({0x0080});
  EXPECT_STREQ(bench.run(opir::zero{}).error().what(), "");
  bench.instrument.block_beam();
  after(bench, 8s, [&] { bench.instrument.block_beam(false); });
  EXPECT_STREQ(bench.run(opir::align{}).error().what(), "");
  EXPECT_EQ(bench.instrument.content(zeros_logged), 2);
}

TEST(OpirHazards, AnAlignmentThatFindsNoBeamTakesNoZero) {
  opir_rig bench;
  bench.instrument.block_beam();
  EXPECT_TRUE(
      is_error(bench.run(opir::align{}).error(), errc::procedure_failed, "No zero was taken"));
  EXPECT_EQ(bench.instrument.mode(), operating_mode::run);
  EXPECT_TRUE(bench.instrument.signals_fault());
}

TEST(OpirHazards, NoConsentStartsAZeroInAnAlarm) {
  opir_rig bench;
  bench.instrument.content(0x19) = 10;
  bench.instrument.set_gas(12, 0);
  EXPECT_TRUE(
      is_error(bench.run(opir::zero{{true}}).error(), errc::procedure_failed, "lel_warning"));
  EXPECT_TRUE(
      is_error(bench.run(opir::align{{true}}).error(), errc::procedure_failed, "lel_warning"));
  EXPECT_TRUE(bench.instrument.signals_alarm());
  EXPECT_STREQ(bench.run(opir::set_clock{}).error().what(), "");
}

TEST(OpirHazards, GasThatComesWhileTheOperatorIsAskedIsNotConsentedTo) {
  opir_rig bench;
  bench.instrument.set_gas(0, 8);
  bench.staff.on_perform = [&](const std::string&) { bench.instrument.set_gas(0, 30); };
  EXPECT_TRUE(is_error(bench.run(opir::zero{}).error(), errc::procedure_failed, "gas has come"));
  EXPECT_EQ(bench.instrument.content(zeros_logged), 0);
}

TEST(OpirHazards, GasThatKeepsTheDetectorAligningIsReportedAtOnce) {
  for (const int level : {45, 12}) {
    opir_rig bench;
    const time_point start = bench.clock.now();
    after(bench, 5s, [&] { bench.instrument.set_gas(level, 0); });
    time_point told = time_point::max();
    bench.staff.on_report = [&](const std::string& said) {
      if (said.find("cannot be stopped") != std::string::npos)
        told = std::min(told, bench.clock.now());
    };
    const error ended = bench.run(opir::align{}).error();
    EXPECT_TRUE(
        is_error(ended, errc::procedure_failed, level == 45 ? "lel_warning" : "gas has come"));
    EXPECT_TRUE(is_error(ended, errc::procedure_failed, "may have taken gas in"));
    EXPECT_LT(told, start + 9s);
    EXPECT_EQ(bench.instrument.zeroed_away().first, level);
    EXPECT_EQ(bench.instrument.mode(), operating_mode::run);
  }
}

TEST(OpirHazards, AnAlignmentIsLeftAsSoonAsPassingGasAllows) {
  opir_rig bench;
  const time_point start = bench.clock.now();
  bench.on_request([&] {
    const duration passed = bench.clock.now() - start;
    bench.instrument.set_gas(passed > 5s && passed < 12s ? 45 : 0, 0);
  });
  const error ended = bench.run(opir::align{}).error();
  EXPECT_TRUE(is_error(ended, errc::procedure_failed, "lel_warning"));
  EXPECT_TRUE(is_error(ended, errc::procedure_failed, "No zero was taken"));
  EXPECT_LT(bench.clock.now(), start + 15s);
  EXPECT_EQ(bench.instrument.content(zeros_logged), 0);
}

TEST(OpirHazards, GasOnTheFineScaleEndsAZeroBeforeItIsTakenIn) {
  for (const int level : {70, 10}) {
    opir_rig bench;
    upon(bench, "Zeroing", [&] { after(bench, 7s, [&] { bench.instrument.set_gas(1, level); }); });
    EXPECT_TRUE(
        is_error(bench.run(opir::align{}).error(), errc::procedure_failed, "No zero was taken"));
    EXPECT_EQ(bench.instrument.zeroed_away(), std::pair(0, 0));
    EXPECT_EQ(bench.instrument.signals_alarm(), level == 70);
  }
}

TEST(OpirHazards, ARestartIsNotTakenForAFinishedZero) {
  opir_rig bench;
  after(bench, 4s, [&] { bench.instrument.power_cycle(); });
  EXPECT_TRUE(is_error(bench.run(opir::zero{}).error(), errc::procedure_failed, "starting"));
}

TEST(OpirHazards, GasJustBeforeTheModeIsWrittenLeavesNothingOn) {
  opir_rig bench;
  bench.wire.watch([&](const modbus::frame_view& asked) {
    if (asked.data[1] == 0x04) bench.instrument.set_gas(45, 0);
  });
  EXPECT_TRUE(is_error(bench.run(opir::gas_check{}).error(), errc::procedure_failed,
                       "Nothing was changed"));
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(OpirHazards, AGasCheckWaitsForTheDetectorsOwnWarningLevel) {
  opir_rig bench;
  bench.instrument.content(0x1A) = 20;
  const time_point start = bench.clock.now();
  bench.on_request([&] {
    const duration passed = bench.clock.now() - start;
    const int lingering = passed < 60s ? 30 : 0;
    bench.instrument.set_gas(0, passed < 3s ? 0 : (passed < 20s ? 80 : lingering));
  });
  EXPECT_EQ(bench.run(opir::gas_check{}).value().ppm, 80);
  EXPECT_GT(bench.clock.now(), start + 60s);
  EXPECT_EQ(bench.instrument.content(0xBF), 0) << "a warning was raised";
  EXPECT_EQ(bench.instrument.mode(), operating_mode::run);
}

TEST(OpirHazards, AZeroThatRemovesANegativeDriftIsNoGas) {
  opir_rig bench;
  bench.instrument.set_gas(-7, -9);
  EXPECT_STREQ(bench.run(opir::zero{}).error().what(), "");
  EXPECT_EQ(bench.instrument.zeroed_away(), std::pair(-7, -9));
}

TEST(OpirHazards, TestGasThatFlickersAtALevelIsNoLeak) {
  opir_rig bench;
  const time_point start = bench.clock.now();
  bench.on_request([&] {
    const duration passed = bench.clock.now() - start;
    const int flickering = 30 - static_cast<int>(passed / 2s % 2);
    bench.instrument.set_gas(passed > 3s && passed < 30s ? flickering : 0, 0);
  });
  EXPECT_STREQ(bench.run(opir::gas_check{}).error().what(), "");
}

TEST(OpirHazards, AFilterMayBlockTheBeamForAMoment) {
  opir_rig bench;
  bench.instrument.attend_with_gas();
  const time_point start = bench.clock.now();
  bench.on_request([&] {
    const duration passed = bench.clock.now() - start;
    bench.instrument.block_beam(passed > 1500ms && passed < 3s);
  });
  EXPECT_EQ(bench.run(opir::gas_check{}).value().lel, 40);
}

TEST(OpirHazards, ARelayThatRealGasLatchedIsNeverReset) {
  opir_rig bench;
  bench.instrument.set_gas(64, 106);
  bench.instrument.advance(bench.clock.now());
  bench.instrument.set_gas(0, 0);
  bench.instrument.attend_with_gas();
  EXPECT_TRUE(bench.run(opir::gas_check{}).has_value());
  EXPECT_TRUE(was_told(bench, "latched"));
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(OpirHazards, ARestoreInAnAlarmChangesNeitherALevelNorTheControlSystemsChannel) {
  opir_rig bench;
  opir_rig original;
  bench.instrument.set_gas(35, 0);
  original.instrument.content(0x1D) = 9;
  EXPECT_TRUE(is_error(restore_to(bench, backup_of(original)).error(), errc::procedure_failed,
                       "lel_warning"));
  EXPECT_EQ(bench.instrument.content(0x1D), 2);
  const auto plan = plant::plan_restore(backup_of(bench), backup_of(original), every_kind);
  EXPECT_NE(plan.warnings.at(0).find("may lose it when channel_2_address"), std::string::npos);
  original.instrument.content(0x18) = 50;
  EXPECT_TRUE(is_error(restore_to(bench, backup_of(original)).error(), errc::procedure_failed,
                       "lel_warning"));
  EXPECT_EQ(bench.instrument.content(0x18), 0x0200 | 60);
}

TEST(OpirHazards, ABlindDetectorsAlarmsAreUnknown) {
  opir_rig bench;
  bench.instrument.content(0x2E) = 1;
  bench.instrument.set_gas(64, 106);
  EXPECT_FALSE(bench.target.status().alarms_incomplete);
  bench.instrument.block_beam();
  EXPECT_EQ(bench.target.status().alarm_names(), "unknown");
  pass_time(bench, 2min);
  EXPECT_EQ(bench.target.status().alarm_names(), "unknown");
  for (const reading& each : bench.target.read()) {
    EXPECT_NE(each.quality.value_or(variable_quality::good), variable_quality::good) << each.name;
  }
  bench.instrument.block_beam(false);
  bench.instrument.set_gas(0, 0);
  EXPECT_EQ(bench.target.status().alarm_names(), "none");
  EXPECT_TRUE(bench.target.status().has("latched_state_unknown"));
}

TEST(OpirHazards, EveryModeButRunMasksTheAlarms) {
  for (const auto mode : std::to_array<std::uint16_t>({0x0004, 0x0040, 0x0100, 0x0200, 0x0009})) {
    opir_rig bench;
    bench.instrument.advance(bench.clock.now());
    bench.instrument.content(0x01) = mode;
    EXPECT_TRUE(bench.target.status().alarms_incomplete) << mode;
    EXPECT_EQ(bench.run(opir::zero{}).error().code(), errc::procedure_failed) << mode;
  }
}

TEST(OpirHazards, AReadThatFailsTakesNoAlarmAway) {
  for (const auto failing : std::to_array<std::uint8_t>({0x01, 0x17, 0x18})) {
    modbus_rig<failing_detector> bench;
    bench.instrument.set_gas(64, 0);
    bench.instrument.failing = {failing};
    const status_report report = bench.target.status();
    EXPECT_EQ(report.alarm_names(), "lel_alarm, lel_warning");
    EXPECT_TRUE(report.alarms_incomplete);
  }
}

TEST(OpirHazards, AValueThatCannotBeReadIsShownAsMissing) {
  modbus_rig<failing_detector> bench;
  bench.instrument.set_gas(64, 0);
  bench.instrument.failing = {0x35};
  const std::vector<reading> values = bench.target.read();
  EXPECT_EQ(to_string(values.at(0)), "gas 3.2 LEL·m");
  EXPECT_EQ(to_json(to_value(values.at(6))),
            R"({"name":"signal","value":null,"unit":null,"quality":"bad"})");
  bench.instrument.failing = {0x17};
  EXPECT_EQ(bench.target.read().at(0).quality, variable_quality::poor);
}

TEST(OpirHazards, AModeSaysWhatTheControlSystemWillSee) {
  EXPECT_NE(opir::write_mode{{operating_mode::gas_check}}.consequence().find("1.5 mA"),
            std::string::npos);
  EXPECT_NE(prepare(opir::zero{{true}}).consequence.find("read as zero"), std::string::npos);
}

}  // namespace
}  // namespace hart::test
