#include "bench.hpp"
#include "support/restore_check.hpp"

#include <gmock/gmock.h>

namespace hart::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// Does `deed` once, at the first report that starts with these words.
void upon(detector& bench, std::string words, std::function<void()> deed) {
  bench.staff.on_report = [words = std::move(words), deed = std::move(deed),
                           earlier = bench.staff.on_report](const std::string& step) mutable {
    if (earlier) earlier(step);
    if (deed && step.starts_with(words)) std::exchange(deed, {})();
  };
}

// A request from another master, which passes the wire by.
template <class Command>
void from_elsewhere(detector& bench, const Command& typed) {
  const request sent = make_request(typed);
  bench.instrument.answer({sent.command, sent.data, false}, bench.clock.now());
}

template <class Rig>
reading gas_of(Rig& bench) {
  return bench.target.read().at(0);
}

constexpr const char* steadying = "Waiting for a steady";

TEST(XgardiqHazards, GasLowInTheRangeIsNotZeroedAway) {
  detector bench{sim::xgardiq_sensor::carbon_monoxide};
  upon(bench, steadying, [&] { bench.instrument.apply_gas(45); });
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "gas_alarm_1"));
  EXPECT_EQ(changes(bench, 129) + changes(bench, 152), 0);
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(XgardiqHazards, AThresholdThatZeroSuppressionHidesStillCounts) {
  detector bench{sim::xgardiq_sensor::carbon_monoxide};
  bench.target.execute(xgardiq::write_alarm{xgardiq::alarm::first, {6, 5, 300s}});
  bench.instrument.apply_gas(8);
  pass_time(bench, 10s);
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::loop_test{}).error(), errc::procedure_failed, "gas_alarm_1"));
}

TEST(XgardiqHazards, GasBelowTheAlarmThatComesAfterTheStartIsNotZeroedAway) {
  for (const bool attended : {false, true}) {
    detector bench{sim::xgardiq_sensor::carbon_monoxide};
    if (attended) attend(bench);
    upon(bench, steadying, [&] { bench.instrument.apply_gas(20); });
    EXPECT_TRUE(
        is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "did not steady"));
    EXPECT_EQ(changes(bench, 129), 0);
  }
}

TEST(XgardiqHazards, AMovingReadingIsNotZeroedEvenWithSomeonePresent) {
  detector bench;
  attend(bench);
  float level = 0;
  bench.on_request([&] { bench.instrument.apply_gas(level = level > 3 ? 0 : level + 0.25F); });
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "did not steady"));
  EXPECT_EQ(changes(bench, 129), 0);
}

TEST(XgardiqHazards, APuffOfGasDuringAZeroStaysLatched) {
  detector bench;
  const auto puff = bench.clock.make_timer([&] { bench.instrument.remove_gas(); });
  upon(bench, steadying, [&] {
    bench.instrument.apply_gas(60);
    puff->expire_at(bench.clock.now() + 5s);
  });
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "real flame"));
  pass_time(bench, 1min);
  EXPECT_EQ(bench.target.status().alarm_names(), "gas_alarm_2");
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(XgardiqHazards, ALeakDuringAZeroReachesThePlantWithinSeconds) {
  detector bench;
  time_point leaked;
  upon(bench, steadying, [&] {
    leaked = bench.clock.now();
    bench.instrument.apply_gas(80);
  });
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "real flame"));
  EXPECT_LT(bench.clock.now() - leaked, 10s);
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(XgardiqHazards, GasAtAnyMomentOfAZeroIsToldOf) {
  for (auto delay = 0ms; delay < 6s; delay += 200ms) {
    detector bench{sim::xgardiq_sensor::carbon_monoxide};
    const auto leak = bench.clock.make_timer([&] {
      bench.instrument.catch_up(bench.clock.now());
      bench.instrument.apply_gas(45);
    });
    upon(bench, "Zeroing at", [&] { leak->expire_at(bench.clock.now() + delay); });
    const std::string words = to_string(bench.run(xgardiq::zero{}).error());
    EXPECT_THAT(words, HasSubstr(changes(bench, 129) == 0 ? "real" : "may have taken the gas in"))
        << delay.count();
    EXPECT_FALSE(inhibited(bench));
  }
}

TEST(XgardiqHazards, NothingStartsWithoutASensor) {
  detector bench;
  bench.instrument.pull_sensor();
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::bump_test{}).error(), errc::procedure_failed, "No sensor"));
  EXPECT_EQ(changes(bench), 0);
  EXPECT_TRUE(bench.instrument.signals_fault());
}

TEST(XgardiqHazards, ASensorPulledDuringABumpTestEndsEveryInhibit) {
  detector bench;
  bench.target.execute(xgardiq::switch_inhibit{true});
  upon(bench, "Apply", [&] { bench.instrument.pull_sensor(); });
  EXPECT_THAT(to_string(bench.run(xgardiq::bump_test{}).error()), HasSubstr("sensor"));
  EXPECT_TRUE(bench.instrument.signals_fault());
}

TEST(XgardiqHazards, ALeakEndsARelayTest) {
  detector bench;
  upon(bench, "The alarm 1 relay", [&] { bench.instrument.apply_gas(60); });
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::relay_test{}).error(), errc::procedure_failed, "real flame"));
  EXPECT_EQ(changes(bench, 155), 2);
  EXPECT_EQ(bench.instrument.forced_relays(), xgardiq::relay_pattern::cancel);
}

TEST(XgardiqHazards, AnothersOperationIsLeftAlone) {
  for (const bool locked : {false, true}) {
    detector bench;
    from_elsewhere(bench, xgardiq::control_bump_test{xgardiq::bump_action::speedy});
    if (locked) lock(bench);
    for (const error& ended :
         {bench.run(xgardiq::zero{}).error(), bench.run(xgardiq::loop_test{}).error()}) {
      EXPECT_TRUE(is_error(ended, errc::procedure_failed, "a bump test is under way"));
    }
    EXPECT_EQ(changes(bench), 1);
  }
}

TEST(XgardiqHazards, ARefusedStartLeavesAnothersOperationAndInhibitAlone) {
  detector bench;
  bench.target.execute(xgardiq::switch_inhibit{true});
  upon(bench, "Zeroing at",
       [&] { from_elsewhere(bench, xgardiq::control_bump_test{xgardiq::bump_action::speedy}); });
  const error ended = bench.run(xgardiq::zero{}).error();
  EXPECT_TRUE(is_error(ended, errc::refused, "code 73"));
  EXPECT_THAT(ended.what(), Not(HasSubstr("taken the gas in")));
  EXPECT_EQ(changes(bench, 128), 1);
  EXPECT_TRUE(bench.instrument.busy());
}

TEST(XgardiqHazards, AnothersInhibitIsNeitherRenewedNorPutBackOnceTheyEndIt) {
  detector bench;
  bench.target.execute(xgardiq::switch_inhibit{true});
  bench.run(xgardiq::zero{}).value();
  EXPECT_EQ(changes(bench, 128), 1);
  upon(bench, "The alarm 2 relay", [&] { from_elsewhere(bench, xgardiq::switch_inhibit{false}); });
  bench.run(xgardiq::relay_test{}).value();
  EXPECT_FALSE(inhibited(bench));
}

// The manual lets the last of two overrides win.
struct forgetful_xgardiq : sim::xgardiq_device {
  std::optional<reply> answer(const sim::received_request& asked, time_point now) override {
    if (asked.command == 155) xgardiq_device::answer({128, from_hex("00")}, now);
    return xgardiq_device::answer(asked, now);
  }
};

TEST(XgardiqHazards, AnInhibitThatARelayTestDropsIsPutBackUnlessThereIsGas) {
  for (const bool leak : {false, true}) {
    rig<forgetful_xgardiq> bench;
    bench.target.execute(xgardiq::switch_inhibit{true});
    bench.staff.on_report = [&](const std::string& step) {
      if (leak && step.starts_with("The alarm 1 relay")) bench.instrument.apply_gas(60);
    };
    EXPECT_EQ(bench.run(xgardiq::relay_test{}).has_error(), leak);
    EXPECT_EQ(bench.target.status().has("outputs_inhibited"), !leak);
  }
}

TEST(XgardiqHazards, AnAlarmThatABumpTestLatchesIsGoneBeforeItsInhibit) {
  detector bench;
  attend(bench, 50);
  EXPECT_TRUE(bench.run(xgardiq::bump_test{xgardiq::bump_action::smart}).value().passed);
  EXPECT_EQ(changes(bench, 152), 1);
  EXPECT_FALSE(bench.instrument.has_tripped());
}

TEST(XgardiqHazards, ARestartDuringAZeroIsNoSuccess) {
  detector bench;
  upon(bench, "Zeroing at", [&] {
    bench.on_request([&, done = false]() mutable {
      if (bench.instrument.busy() && !std::exchange(done, true)) bench.instrument.power_cycle();
    });
  });
  EXPECT_TRUE(bench.run(xgardiq::zero{}).has_error());
  EXPECT_THAT(bench.staff.reports, Not(testing::Contains("The detector accepted it.")));
}

TEST(XgardiqHazards, AFaultBarsAllButItsCure) {
  detector bench;
  attend(bench);
  auto& faults = bench.instrument.raised().measurement;
  faults.set(xgardiq::measurement_flag::zero_error).set(xgardiq::measurement_flag::span_error);
  EXPECT_TRUE(
      is_error(bench.run(xgardiq::calibrate{50}).error(), errc::procedure_failed, "negative"));
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "span error"));
  EXPECT_FALSE(faults.has(xgardiq::measurement_flag::zero_error));

  // A cure that fails leaves the fault on, and the gas must still be seen to clear.
  bench.instrument.end_next_operation_with(71);
  const time_point start = bench.clock.now();
  EXPECT_TRUE(is_error(bench.run(xgardiq::calibrate{50}).error(), errc::refused, "factory"));
  EXPECT_LT(bench.clock.now() - start, 2min);
  bench.run(xgardiq::calibrate{50}).value();
  EXPECT_EQ(bench.target.status().category(), health::good);
  EXPECT_FALSE(bench.instrument.has_tripped());
}

TEST(XgardiqHazards, AnOverGassedSensorIsNeverCleanAir) {
  detector bench;
  bench.instrument.raised().measurement.set(xgardiq::measurement_flag::over_gassed);
  EXPECT_EQ(gas_of(bench).quality, variable_quality::bad);
  EXPECT_EQ(bench.target.status().alarm_names(), "unknown");
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "over_gassed"));
  EXPECT_EQ(changes(bench), 0);
}

// The manual sets no limit to the time of a zero.
struct slow_xgardiq : sim::xgardiq_device {
  std::optional<reply> answer(const sim::received_request& asked, time_point now) override {
    std::optional<reply> answered = xgardiq_device::answer(asked, now);
    if (busy()) zero_ends = now + 1min;
    if (asked.command == 129 && now < zero_ends) answered->response_code = xgardiq::in_progress;
    return answered;
  }

  time_point zero_ends = time_point::min();
};

TEST(XgardiqHazards, ALeakIsSeenWhileAnInterruptedZeroRunsOut) {
  rig<slow_xgardiq> bench;
  time_point leaked = time_point::max();
  const auto leak = bench.clock.make_timer([&] {
    leaked = bench.clock.now();
    bench.instrument.catch_up(leaked);
    bench.instrument.apply_gas(80);
  });
  bench.staff.on_report = [&, interrupted = false](const std::string& step) mutable {
    if (step == "Zeroing" && !std::exchange(interrupted, true)) bench.link.interrupt();
    if (step.starts_with("Only the device can end")) leak->expire_at(bench.clock.now() + 10s);
  };
  EXPECT_THAT(to_string(bench.run(xgardiq::zero{}).error()), HasSubstr("real flame"));
  EXPECT_GT(bench.clock.now(), leaked);
  EXPECT_LT(bench.clock.now() - leaked, 10s);
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(XgardiqHazards, TheLongestOffDelayIsWaitedFor) {
  detector bench;
  attend(bench);
  bench.target.execute(xgardiq::write_alarm{xgardiq::alarm::first, {20, 18, 0s, 300s}});
  EXPECT_STREQ(bench.run(xgardiq::calibrate{50}).error().what(), "");
  EXPECT_FALSE(bench.instrument.has_tripped());
}

TEST(XgardiqHazards, TestGasBehindALostLinkIsNotCalledALeakOutright) {
  detector bench;
  attend(bench);
  upon(bench, "Calibrating at",
       [&] { bench.wire.inject({sim::fault_kind::lost_request, sim::fault::always}); });
  EXPECT_TRUE(is_error(bench.run(xgardiq::calibrate{50}).error(), errc::not_restored,
                       "it may be the test gas"));
}

TEST(XgardiqHazards, APellistorSaverThatActsDuringAZeroIsGas) {
  detector bench;
  upon(bench, steadying, [&] {
    bench.instrument.raised().safety.set(xgardiq::safety_flag::pellistor_saver_occurred);
  });
  EXPECT_TRUE(is_error(bench.run(xgardiq::zero{}).error(), errc::procedure_failed, "High gas"));
  EXPECT_EQ(changes(bench, 129), 0);
  EXPECT_FALSE(inhibited(bench));
  EXPECT_STREQ(bench.run(xgardiq::zero{}).error().what(), "");
}

TEST(XgardiqHazards, ARangeAloneIsNotCutBelowAnAlarm) {
  detector original;
  original.target.execute(
      xgardiq::write_range{{original.target.execute(read_primary_variable{}).unit, 30, 0}});
  plant::backup wanted = backup_of(original);
  std::erase_if(wanted.settings, [](const named_value& each) { return each.name == "alarms"; });
  detector bench;
  EXPECT_TRUE(is_error(restore_to(bench, wanted).error(), errc::invalid_value, "threshold of 40"));
  EXPECT_EQ(changes(bench), 0);
}

TEST(XgardiqHazards, TheClockCanBeSetInAnAlarm) {
  detector bench;
  lock(bench);
  bench.instrument.apply_gas(60);
  pass_time(bench, 10s);
  EXPECT_TRUE(bench.run(xgardiq::set_clock{}).has_value());
  EXPECT_TRUE(bench.instrument.locked());
}

TEST(XgardiqHazards, ARestoreDoesNotEndAnAlarmButMayChangeALabel) {
  detector original;
  original.target.execute(xgardiq::write_id_string{"North"});
  const plant::backup relabelled = backup_of(original);
  original.target.execute(xgardiq::write_alarm{xgardiq::alarm::first, {30, 28}});

  detector bench;
  lock(bench);
  bench.instrument.apply_gas(25);
  pass_time(bench, 20s);
  EXPECT_TRUE(is_error(restore_to(bench, backup_of(original)).error(), errc::procedure_failed,
                       "gas_alarm_1"));
  EXPECT_EQ(changes(bench), 0);
  EXPECT_TRUE(restore_to(bench, relabelled).has_value());
  EXPECT_TRUE(bench.instrument.signals_alarm());
  EXPECT_TRUE(bench.instrument.locked());
}

void lose_all_but_the_first_reply(detector& bench) {
  bench.wire.inject({sim::fault_kind::lost_request, sim::fault::always, 1});
}

TEST(XgardiqHazards, WhatWasReadSurvivesALostLink) {
  const auto gas_then_silence = [](detector& bench) {
    bench.instrument.apply_gas(25);
    pass_time(bench, 30s);
    lose_all_but_the_first_reply(bench);
  };
  detector for_status;
  gas_then_silence(for_status);
  const status_report status = for_status.target.status();
  EXPECT_EQ(status.alarm_names(), "gas_alarm_1");
  EXPECT_TRUE(status.has("full_status_unknown"));

  detector for_values;
  gas_then_silence(for_values);
  EXPECT_EQ(to_json(to_value(gas_of(for_values))),
            R"({"name":"gas","value":25,"unit":"%LEL","quality":"poor"})");

  detector for_zero;
  gas_then_silence(for_zero);
  EXPECT_TRUE(
      is_error(for_zero.run(xgardiq::zero{}).error(), errc::procedure_failed, "gas_alarm_1"));
}

TEST(XgardiqHazards, ABlindOrMaskedDetectorDoesNotSayNoAlarms) {
  const std::vector<std::function<void(detector&)>> causes{
      [](detector& bench) { bench.instrument.pull_sensor(); },
      [](detector& bench) { bench.instrument.refit_sensor(); },
      [](detector& bench) { bench.instrument.set_malfunction(true); },
      [](detector& bench) {
        bench.instrument.raised().safety.set(xgardiq::safety_flag::pellistor_saver_occurred);
      }};
  for (const auto& cause : causes) {
    detector bench;
    cause(bench);
    EXPECT_EQ(bench.target.status().alarm_names(), "unknown");
    EXPECT_LT(gas_of(bench).quality.value(), variable_quality::fixed);
  }
  detector bench;
  bench.target.execute(xgardiq::fix_current_with_alarms{4});
  EXPECT_EQ(bench.target.status().alarm_names(), "unknown");
}

TEST(XgardiqHazards, AReminderMakesReadingsPoorAndBarsNothing) {
  detector bench;
  bench.instrument.raised().service.set(xgardiq::service_flag::calibration_due);
  for (const reading& each : bench.target.read()) {
    EXPECT_EQ(each.quality,
              each.name == "loop_current" ? variable_quality::fixed : variable_quality::poor);
  }
  EXPECT_EQ(bench.target.status().alarm_names(), "none");
  EXPECT_TRUE(bench.run(xgardiq::zero{}).has_value());
}

TEST(XgardiqHazards, ALaterLookTakesTwoRequests) {
  detector bench;
  const auto first = bench.target.run([](session& device) { return device.safety(); });
  const std::size_t before = bench.instrument.carried_out().size();
  const auto later = bench.target.run([&](session& device) { return device.safety(&first); });
  EXPECT_EQ(bench.instrument.carried_out().size() - before, 2U);
  EXPECT_EQ(later.gauges.at(1).on, 40);
}

TEST(XgardiqHazards, RequestsSayWhatTheirCodesMean) {
  using namespace xgardiq;
  EXPECT_THAT(any_command::of<write_alarm>().consequence_of(
                  from_hex("01 41A00000 41200000 0000 0000 00 00 01")),
              HasSubstr("alarm 2 (gas_alarm_2). It will come on when the gas level rises to 20"));
  EXPECT_THAT(any_command::of<write_output_levels>().consequence_of(from_hex("01 02 03 00")),
              HasSubstr("2 mA for a fault, 3 mA for a warning, the current for clean air"));
  EXPECT_THAT(any_command::of<test_relays>().consequence_of(from_hex("01")),
              HasSubstr("both alarm relays inactive"));
  EXPECT_THAT(prepare(relay_test{}).consequence, HasSubstr("for real"));
}

}  // namespace
}  // namespace hart::test
