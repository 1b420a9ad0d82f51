#include "bench.hpp"

namespace hart::test {
namespace {

using xgardiq::gas_choice;

void attend_locked(detector& bench) {
  lock(bench);
  attend(bench);
}

const auto is_back_in_service = [](detector& bench, const auto& outcome) {
  const std::string words = to_string(outcome.error());
  EXPECT_FALSE(inhibited(bench)) << words;
  EXPECT_FALSE(bench.instrument.busy()) << words;
  EXPECT_TRUE(bench.instrument.locked()) << words;
  EXPECT_EQ(bench.instrument.forced_relays(), xgardiq::relay_pattern::cancel);
  EXPECT_EQ(bench.instrument.fixed_current(), std::nullopt);
  EXPECT_FALSE(bench.instrument.has_tripped()) << words;
  EXPECT_LE(changes(bench, 129) + changes(bench, 130), 1);
  EXPECT_EQ(words.find(secret.reveal()), std::string::npos);
};

TEST(XgardiqZero, RemovesAnOffsetUnattended) {
  detector bench;
  bench.instrument.drift(2, 1);
  const auto done = bench.run(xgardiq::zero{}).value();
  EXPECT_NEAR(done.before, 2, 0.01);
  EXPECT_NEAR(done.after, 0, 0.01);
  EXPECT_FALSE(done.calibration_required);
  EXPECT_FALSE(inhibited(bench));
  EXPECT_EQ(changes(bench, 137), 0);
}

TEST(XgardiqZero, PassesOnAWarningOrARefusal) {
  detector bench;
  attend(bench);
  bench.instrument.drift(15, 1);
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::refused, "too far from clean"));
  EXPECT_FALSE(inhibited(bench));
  bench.instrument.drift(7, 1);
  EXPECT_TRUE(bench.run(xgardiq::zero{}).value().calibration_required);
}

TEST(XgardiqZero, WaitsForOxygenToRiseAgain) {
  detector bench{sim::xgardiq_sensor::oxygen};
  attend(bench, 0);
  bench.instrument.drift(0.5F, 1);
  bench.run(xgardiq::zero{}).value();
  EXPECT_FALSE(inhibited(bench));
  EXPECT_FALSE(bench.instrument.has_tripped());
  EXPECT_GT(bench.instrument.variable(0), 19.5F);
}

TEST(XgardiqZero, DoesNotSilenceARealAlarm) {
  detector bench;
  bench.instrument.apply_gas(30);
  pass_time(bench, 10s);
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "would hide"));
  EXPECT_EQ(changes(bench), 0);
}

TEST(XgardiqZero, SurvivesEveryDisturbance) {
  disturb_every_step<sim::xgardiq_device>(xgardiq::zero{}, attend_locked, is_back_in_service);
}

TEST(XgardiqPassword, IsNeededAndChecked) {
  detector bench;
  bench.instrument.protect(secret);
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::invalid_value, "no password"));
  EXPECT_EQ(changes(bench), 0);
  bench.staff.known_key = password{"tr0ub4dor"};
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "is wrong"));
  EXPECT_EQ(changes(bench), 1);
}

TEST(XgardiqPassword, ADetectorFoundUnlockedStaysSo) {
  detector bench;
  attend_locked(bench);
  bench.target.execute(xgardiq::unlock{secret});
  bench.run(xgardiq::zero{}).value();
  EXPECT_FALSE(bench.instrument.locked());
}

TEST(XgardiqPassword, AnAlarmThatCameMeanwhileIsNotHidden) {
  detector bench;
  lock(bench);
  bench.staff.on_report = [&](const std::string&) {
    bench.instrument.raised().operation.set(xgardiq::operation_flag::gas_alarm_1);
  };
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "would hide"));
  EXPECT_EQ(changes(bench, 128) + changes(bench, 152), 0);
  EXPECT_TRUE(bench.instrument.locked());
}

TEST(XgardiqCalibrate, UnattendedWaitsForTheGasToArriveAndSteady) {
  detector bench;
  bench.instrument.drift(0, 0.8F);
  bench.instrument.send_technician();
  const auto done = bench.run(xgardiq::calibrate{50}).value();
  EXPECT_NEAR(done.before, 40, 0.01);
  EXPECT_NEAR(bench.target.execute(xgardiq::read_sensor{}).sensitivity, 80, 0.1);
  EXPECT_FALSE(inhibited(bench));
  EXPECT_FALSE(bench.instrument.has_tripped());
}

TEST(XgardiqCalibrate, UnattendedNeverStartsWithoutGas) {
  detector bench;
  EXPECT_TRUE(is_error(bench.run(xgardiq::calibrate{50}).error(), errc::procedure_failed,
                       "did not steady"));
  bench.instrument.apply_gas(10);
  pass_time(bench, 10s);
  EXPECT_TRUE(is_error(bench.run(xgardiq::calibrate{10}).error(), errc::procedure_failed,
                       "cannot be seen"));
  EXPECT_EQ(changes(bench, 130), 0);
  EXPECT_FALSE(inhibited(bench));
}

TEST(XgardiqCalibrate, RefusesALevelThatTheDetectorWouldNotUse) {
  detector bench;
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::calibrate{101}).error(), errc::value_too_large, "100 %LEL"));
  EXPECT_TRUE(is_error(bench.run(xgardiq::calibrate{50, gas_choice::cross_1}).error(),
                       errc::invalid_value, "must be 60"));
  EXPECT_TRUE(is_error(bench.run(xgardiq::calibrate{50, gas_choice::cross_2}).error(),
                       errc::invalid_value, "no cross_2"));
  EXPECT_EQ(changes(bench), 0);
}

TEST(XgardiqCalibrate, WithACrossGasLeavesTheTargetGasChosen) {
  detector bench;
  bench.instrument.send_technician();
  EXPECT_NEAR(bench.run(xgardiq::calibrate{60, gas_choice::cross_1}).value().before, 60, 0.01);
  bench.instrument.apply_gas(10);
  pass_time(bench, 20s);
  EXPECT_NEAR(bench.target.execute(read_dynamic_variables{}).qv.value_or(quantity{}).value, 10,
              0.1);
}

TEST(XgardiqCalibrate, KeepsTheInhibitAndTheUnlockWhileSomeoneTakesTheirTime) {
  detector bench;
  attend_locked(bench);
  bench.staff.delay = 20min;
  const auto outcome = bench.run(xgardiq::calibrate{50}, 1h);
  EXPECT_TRUE(outcome.has_value()) << outcome.error().what();
  is_back_in_service(bench, outcome);
}

TEST(XgardiqCalibrate, AnInhibitFromBeforehandStaysOn) {
  detector bench;
  attend(bench);
  bench.target.execute(xgardiq::switch_inhibit{true});
  bench.instrument.end_next_operation_with(71);
  EXPECT_TRUE(is_error(bench.run(xgardiq::calibrate{50}).error(), errc::refused, "factory"));
  EXPECT_TRUE(inhibited(bench));
}

TEST(XgardiqCalibrate, LeavesTheInhibitToLapseOnlyIfTheOperatorWillNotWait) {
  for (const bool impatient : {false, true}) {
    detector bench;
    lock(bench);
    bench.staff.on_perform = [&](const std::string&) { bench.instrument.apply_gas(50); };
    bench.staff.on_report = [&](const std::string& words) {
      if (impatient && (words.starts_with("Calibrating at") || words.starts_with("The reading is")))
        bench.link.interrupt();
    };
    const time_point start = bench.clock.now();
    const error ended = bench.run(xgardiq::calibrate{50}).error();
    EXPECT_TRUE(impatient ? is_error(ended, errc::not_restored, "lapses by itself at")
                          : is_error(ended, errc::procedure_failed, "did not clear in time"));
    EXPECT_EQ(bench.clock.now() - start < 1min, impatient);
    EXPECT_EQ(inhibited(bench), impatient);
    EXPECT_TRUE(bench.instrument.locked());
  }
}

TEST(XgardiqCalibrate, DoesNotTakeGasThatCreepsTowardsAnAlarmForCleared) {
  detector bench;
  float level = 10;
  bench.instrument.apply_gas(level);
  pass_time(bench, 20s);
  bench.staff.on_perform = [](const std::string&) {};
  bench.staff.on_prompt = [&] { bench.link.interrupt(); };
  bench.staff.on_report = [&](const std::string& words) {
    if (words.starts_with("Waiting for the reading") || words.starts_with("The reading is")) {
      level = std::min(level + 0.4F, 25.0F);
      bench.instrument.apply_gas(level);
    }
  };
  const time_point start = bench.clock.now();
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::calibrate{25}).error(), errc::procedure_failed, "not clear"));
  EXPECT_GT(bench.clock.now() - start, 5min);
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(XgardiqCalibrate, ALostRenewalDoesNotPutOffThePromisedLapse) {
  detector bench;
  bench.staff.delay = 10min;
  bench.staff.on_perform = [](const std::string&) {};
  time_point cut_off;
  bench.staff.on_prompt = [&] {
    cut_off = bench.clock.now();
    bench.wire.inject({sim::fault_kind::lost_request, sim::fault::always});
  };
  const std::string words = to_string(bench.run(xgardiq::calibrate{50}).error());
  ASSERT_NE(words.find("(in "), std::string::npos) << words;
  const std::chrono::seconds left{std::stoi(words.substr(words.find("(in ") + 4))};
  EXPECT_LE(bench.clock.now() + left, cut_off + 15min);
  EXPECT_GT(bench.clock.now() + left, cut_off + 14min);
}

TEST(XgardiqCalibrate, SurvivesEveryDisturbance) {
  disturb_every_step<sim::xgardiq_device>(xgardiq::calibrate{50}, attend_locked,
                                          is_back_in_service);
}

TEST(XgardiqBumpTest, PassesAndFailsAsTheDetectorSays) {
  detector bench;
  EXPECT_TRUE(is_error(bench.run(xgardiq::bump_test{}).error(), errc::refused, "no response"));
  attend(bench, 30);
  EXPECT_TRUE(bench.run(xgardiq::bump_test{}).value().passed);
  EXPECT_TRUE(is_error(bench.run(xgardiq::bump_test{xgardiq::bump_action::smart}).error(),
                       errc::refused, "below the lower limit"));
  EXPECT_FALSE(inhibited(bench));
  EXPECT_FALSE(bench.instrument.has_tripped());
}

TEST(XgardiqBumpTest, PutsBackTheInhibitThatAnAbortDrops) {
  detector bench;
  bench.target.execute(xgardiq::switch_inhibit{true});
  bench.staff.on_report = [&](const std::string& words) {
    if (words.starts_with("Apply")) bench.link.interrupt();
  };
  EXPECT_TRUE(is_error(bench.run(xgardiq::bump_test{}).error(), errc::cancelled));
  EXPECT_TRUE(inhibited(bench));
  EXPECT_FALSE(bench.instrument.busy());
}

TEST(XgardiqBumpTest, OneLeftRunningMayDropTheInhibitEarly) {
  detector bench;
  bench.staff.on_report = [&](const std::string& words) {
    if (words.starts_with("Apply") || words.starts_with("The reading is")) bench.link.interrupt();
  };
  EXPECT_TRUE(is_error(bench.run(xgardiq::bump_test{}).error(), errc::not_restored, "sooner"));
  EXPECT_TRUE(bench.instrument.busy());
}

TEST(XgardiqBumpTest, SurvivesEveryDisturbance) {
  const auto set_up = [](detector& bench) {
    lock(bench);
    attend(bench, 30);
  };
  disturb_every_step<sim::xgardiq_device>(xgardiq::bump_test{}, set_up, is_back_in_service);
}

TEST(XgardiqRelayTest, ForcesEachRelayInTurn) {
  using enum xgardiq::relay_pattern;
  detector bench;
  std::vector<xgardiq::relay_pattern> seen;
  bench.staff.on_perform = [&](const std::string&) {
    seen.push_back(bench.instrument.forced_relays());
  };
  EXPECT_EQ(bench.run(xgardiq::relay_test{}).value().driven.size(), 3U);
  EXPECT_EQ(seen, (std::vector{alarm_1_active, alarm_2_active, fault_active}));
  bench.instrument.hardware().relays_fitted = false;
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::relay_test{}).error(), errc::procedure_failed, "no relays"));
}

TEST(XgardiqRelayTest, SurvivesEveryDisturbance) {
  disturb_every_step<sim::xgardiq_device>(xgardiq::relay_test{}, attend_locked, is_back_in_service);
}

TEST(XgardiqLoopTest, DoesNotFixTheCurrentOfAnInhibitOrAFault) {
  detector bench;
  bench.target.execute(xgardiq::switch_inhibit{true});
  bench.instrument.settings().zero_error = 0.25F;
  bench.run(xgardiq::trim_current{{4.25F, 20}}).value();
  EXPECT_EQ(bench.instrument.fixed_current(), std::nullopt);
  EXPECT_TRUE(inhibited(bench));

  bench.target.execute(xgardiq::switch_inhibit{false});
  bench.instrument.raised().hardware.set(xgardiq::hardware_flag::sensor_failure);
  EXPECT_TRUE(is_error(bench.run(loop_test{}).error(), errc::procedure_failed, "cannot see"));
  EXPECT_EQ(bench.instrument.fixed_current(), std::nullopt);
}

TEST(XgardiqLoopTest, DrivenAsGenericDoesNotTakeAnInhibitForATestCurrent) {
  detector bench;
  bench.target.execute(xgardiq::switch_inhibit{true});
  const device plain = bench.link.identify(bench.address(), "generic");
  EXPECT_TRUE(is_error(plain.try_perform(loop_test{}, bench.staff).error(), errc::wrong_device,
                       "own plugin"));
  EXPECT_EQ(changes(bench), 1);
}

TEST(XgardiqLoopTest, DoesNotHideAnAlarmThatCameDuringTheUnlock) {
  detector bench;
  lock(bench);
  bench.staff.on_report = [&](const std::string&) {
    bench.instrument.apply_gas(90);
    bench.wire.inject({sim::fault_kind::busy, 20});
  };
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::loop_test{}).error(), errc::procedure_failed, "gas alarm"));
  EXPECT_EQ(changes(bench, fix_loop_current::info.number), 0);
}

TEST(XgardiqLoopTest, DoesNotTakeOverAnotherTest) {
  detector bench;
  bench.target.execute(fix_loop_current{10});
  EXPECT_TRUE(is_error(bench.run(loop_test{}).error(), errc::procedure_failed, "another test"));
  EXPECT_EQ(changes(bench), 1);
}

TEST(XgardiqLoopTest, AnInterruptDoesNotHideACurrentLeftFixed) {
  detector bench;
  bench.staff.on_report = [&](const std::string&) {
    bench.wire.inject({sim::fault_kind::lost_request, sim::fault::always});
    bench.link.interrupt();
  };
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::loop_test{}).error(), errc::not_restored, "still be fixed"));
}

TEST(XgardiqLoopTest, SurvivesEveryDisturbance) {
  disturb_every_step<sim::xgardiq_device>(xgardiq::loop_test{}, attend_locked, is_back_in_service);
}

TEST(XgardiqTrimCurrent, SurvivesEveryDisturbance) {
  const auto set_up = [](detector& bench) {
    lock(bench);
    bench.staff.on_measure = [&bench](const std::string&) {
      return bench.instrument.fixed_current().value_or(0) + 0.125F;
    };
  };
  const auto check = [](detector& bench, const auto& outcome) {
    is_back_in_service(bench, outcome);
    for (const unsigned trim : {45U, 46U}) {
      EXPECT_LE(changes(bench, trim), 1);
      EXPECT_GE(changes(bench, trim), outcome.has_value() ? 1 : 0);
    }
  };
  disturb_every_step<sim::xgardiq_device>(xgardiq::trim_current{}, set_up, check);
}

TEST(XgardiqSetClock, SetsALockedDetectorButNotBefore2013) {
  detector bench;
  lock(bench);
  const xgardiq::set_clock too_early{{date_time{std::chrono::year{2012} / 12 / 31}}};
  EXPECT_TRUE(is_error(bench.run(too_early).error(), errc::invalid_value, "2013"));
  const xgardiq::set_clock steps{{date_time{std::chrono::year{2013} / 1 / 1}}};
  EXPECT_EQ(bench.run(steps).value().after.date, xgardiq::earliest_date);
  disturb_every_step<sim::xgardiq_device>(steps, lock, is_back_in_service);
}

}  // namespace
}  // namespace hart::test
