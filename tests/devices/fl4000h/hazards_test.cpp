#include <hart/devices/fl4000h.hpp>
#include <hart/sim/fl4000h.hpp>

#include "support/refusing.hpp"
#include "support/restore_check.hpp"

namespace hart::fl4000h::hazards {
namespace {

using namespace std::chrono_literals;
using test::is_error;
using flame_rig = test::rig<test::refusing<sim::fl4000h_device>>;

constexpr unit_options both_latching{.alarm_latching = true, .warning_latching = true};
constexpr unit_options stale_flash{sensitivity::low, 14s, true, true, true, true};

long sent(const flame_rig& bench, unsigned command) {
  return std::ranges::count(bench.instrument.carried_out(), command, &request::command);
}

bool mentions(const error& failure, std::string_view words) {
  return std::string_view{failure.what()}.find(words) != std::string_view::npos;
}

void set_flame_now(flame_rig& bench, bool burning) {
  bench.instrument.set_flame(burning);
  bench.instrument.catch_up(bench.clock.now());
}

void never_answer(flame_rig& bench, unsigned command) {
  bench.wire.inject(
      {.kind = sim::fault_kind::lost_request,
       .times = sim::fault::always,
       .when = [command](const frame_view& asked) { return asked.command() == command; }});
}

safety_state look_at(flame_rig& bench, const safety_state* before = nullptr) {
  return bench.target.run([before](session& device) { return device.safety(before); });
}

// A file with only these settings.
plant::backup file_with(flame_rig& bench, value::record settings) {
  plant::backup file = test::backup_of(bench);
  file.settings = std::move(settings);
  return file;
}

const named_value delay_of_5{"alarm_delay", {std::int64_t{5}}};

void set_up(flame_rig& bench, bool literal, bool overridden) {
  if (literal) bench.instrument.refuse_writes_under_override();
  bench.instrument.set_dip_switches({});
  bench.instrument.set_flash(stale_flash);
  bench.instrument.set_dip_override(overridden);
}

TEST(FlameLook, CostsTwoRequestsAfterTheFirst) {
  flame_rig bench;
  const safety_state first = look_at(bench);
  const auto before = bench.instrument.carried_out().size();
  look_at(bench, &first);
  EXPECT_EQ(bench.instrument.carried_out().size() - before, 2U);
}

TEST(FlameLook, FindsATestThatAnotherHides) {
  flame_rig bench;
  bench.target.execute(switch_test_lamp_mode{true});
  const safety_state first = look_at(bench);
  bench.target.execute(switch_alarm_test{true});
  const safety_state seen = look_at(bench, &first);
  EXPECT_TRUE(seen.holds("alarm_test") && seen.holds("test_lamp_mode"));
  EXPECT_TRUE(seen.alarms.empty() && seen.blind.empty());
}

TEST(FlameLook, KeepsAFlameThoughALaterReadGoesUnanswered) {
  flame_rig bench;
  bench.instrument.set_flame(true);
  never_answer(bench, 139);
  EXPECT_TRUE(is_error(bench.run(alarm_test{}).error(), errc::procedure_failed, "flame_warning"));
}

TEST(FlameHazards, AFlameAtAnyRequestOfTheAlarmTestIsToldAndNeverAcknowledged) {
  for (const bool stays : {false, true}) {
    for (int step = 1;; ++step) {
      SCOPED_TRACE(fmt::format("at request {}, stays: {}", step, stays));
      flame_rig bench;
      bench.instrument.set_dip_switches(both_latching);
      int left = step;
      std::size_t next = 0;
      bench.on_request([&] {
        if (left-- != 0) return;
        next = bench.instrument.carried_out().size();
        set_flame_now(bench, true);
        set_flame_now(bench, stays);
      });
      const auto outcome = bench.run(alarm_test{});
      ASSERT_TRUE(mentions(outcome.error(), "flame or gas alarm")) << outcome.error().what();
      // No read can come between the last one and the acknowledgement.
      if (bench.instrument.carried_out().at(next).command == 135) break;
      EXPECT_EQ(sent(bench, 135), 0);
      EXPECT_TRUE(signals_flame(bench.instrument.mode()));
    }
  }
}

TEST(FlameHazards, AFlameEndsALongAlarmTestAtOnce) {
  flame_rig bench;
  bench.staff.on_report = [&](const std::string& words) {
    if (words.starts_with("Started")) bench.instrument.set_flame(true);
  };
  const time_point start = bench.clock.now();
  EXPECT_TRUE(is_error(bench.run(alarm_test{300s}).error(), errc::procedure_failed, "real flame"));
  EXPECT_LT(bench.clock.now() - start, 15s);
}

TEST(FlameHazards, AFlameBeforeTheLampWasAskedForIsReal) {
  flame_rig bench;
  bench.on_request([&] { bench.instrument.set_flame(sent(bench, 138) != 0); });
  EXPECT_TRUE(is_error(bench.run(test_lamp{}).error(), errc::procedure_failed, "real flame"));
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(FlameHazards, AFlameThatOutlastsTestLampModeIsNeverAcknowledged) {
  flame_rig bench;
  bench.instrument.set_dip_switches(both_latching);
  const time_point start = bench.clock.now();
  bench.on_request([&] { bench.instrument.set_flame(bench.clock.now() - start > 140s); });
  EXPECT_TRUE(mentions(bench.run(test_lamp{}).error(), "real flame"));
  EXPECT_EQ(sent(bench, 135), 0);
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(FlameHazards, OnlyTheLampTestStartsOnADirtyWindow) {
  flame_rig bench;
  bench.instrument.set_optical_faults({0x04});
  bench.instrument.attend_with_lamp();
  EXPECT_TRUE(is_error(bench.run(alarm_test{}).error(), errc::procedure_failed, "cannot see"));
  EXPECT_STREQ(bench.run(test_lamp{}).error().what(), "");
  bench.instrument.set_supply_voltage(17);
  EXPECT_TRUE(is_error(bench.run(test_lamp{}).error(), errc::procedure_failed, "supply voltage"));
}

TEST(FlameHazards, AFaultEndsTheLampTestAtOnce) {
  flame_rig bench;
  bench.staff.on_report = [&](const std::string& words) {
    if (words.starts_with("Flash")) bench.instrument.set_supply_voltage(17);
  };
  const time_point start = bench.clock.now();
  EXPECT_TRUE(is_error(bench.run(test_lamp{}).error(), errc::procedure_failed, "cannot see"));
  EXPECT_LT(bench.clock.now() - start, 15s);
  EXPECT_FALSE(bench.target.execute(read_test_lamp_mode{}).on);
}

TEST(FlameHazards, TheClockCanBeSetDuringAFire) {
  flame_rig bench;
  bench.instrument.set_flame(true);
  EXPECT_STREQ(bench.run(set_clock{}).error().what(), "");
}

TEST(FlameRestore, LeavesTheOverrideAloneWhereTheWriteIsAccepted) {
  flame_rig bench;
  set_up(bench, true, false);
  EXPECT_EQ(test::restore_to(bench, file_with(bench, {delay_of_5})).value(),
            std::vector<std::string>{"alarm_delay"});
  EXPECT_EQ(sent(bench, 129), 0);
  EXPECT_EQ(bench.instrument.options(), unit_options{.alarm_delay = 5s});
}

TEST(FlameRestore, NeverSwitchesTheOverrideUnasked) {
  for (const bool literal : {false, true}) {
    flame_rig bench;
    set_up(bench, literal, literal);
    const plant::backup file = file_with(bench, {delay_of_5, {"dip_override", {!literal}}});
    EXPECT_TRUE(is_error(test::restore_to(bench, file, {}).error(), errc::refused,
                         "Written: none. Not written: alarm_delay."));
    EXPECT_EQ(sent(bench, 129), 0);
  }
}

TEST(FlameRestore, SwitchesTheOverrideAfterARefusalAndKeepsTheOtherOptions) {
  for (const bool literal : {false, true}) {
    flame_rig bench;
    set_up(bench, literal, literal);
    unit_options expected = bench.instrument.options();
    expected.alarm_delay = 5s;
    const plant::backup file = file_with(bench, {delay_of_5, {"dip_override", {!literal}}});
    EXPECT_EQ(test::restore_to(bench, file).value(),
              (std::vector<std::string>{"dip_override", "alarm_delay"}));
    EXPECT_EQ(bench.instrument.options(), expected);
  }
}

TEST(FlameRestore, UndoesASwitchThatWouldLeaveOtherOptionsInForce) {
  for (const bool literal : {false, true}) {
    flame_rig bench;
    set_up(bench, literal, !literal);
    unit_options expected = bench.instrument.options();
    expected.alarm_delay = 5s;
    const plant::backup file = file_with(bench, {delay_of_5, {"dip_override", {literal}}});
    EXPECT_TRUE(
        is_error(test::restore_to(bench, file).error(), errc::procedure_failed, "switched back"));
    EXPECT_EQ(bench.instrument.dip_override(), !literal);
    EXPECT_EQ(bench.instrument.options(), expected);
  }
}

TEST(FlameRestore, ReloadsNothingDuringAFireButWritesAMessage) {
  flame_rig bench;
  set_up(bench, false, false);
  bench.instrument.set_flame(true);
  const plant::backup file = file_with(bench, {delay_of_5, {"dip_override", {true}}});
  EXPECT_TRUE(
      is_error(test::restore_to(bench, file).error(), errc::procedure_failed, "--during-alarm"));
  EXPECT_TRUE(test::restore_to(bench, file_with(bench, {{"message", {"FIRE"}}})).has_value());
  EXPECT_EQ(sent(bench, 129), 0);
}

TEST(FlameRestore, AFlameJustBeforeTheSwitchPreventsIt) {
  flame_rig bench;
  set_up(bench, false, false);
  bench.staff.on_report = [&](const std::string& words) {
    if (words == "Writing dip_override") bench.instrument.set_flame(true);
  };
  const plant::backup file = file_with(bench, {delay_of_5, {"dip_override", {true}}});
  EXPECT_TRUE(is_error(test::restore_to(bench, file).error(), errc::procedure_failed, "flame"));
  EXPECT_EQ(sent(bench, 129) + sent(bench, 163), 0);
}

TEST(FlameReports, AlarmsAreUnknownAndValuesDoubtfulWhileAFlameCouldGoUnreported) {
  const std::vector<std::function<void(flame_rig&)>> maskings{
      [](flame_rig& bench) { bench.target.execute(switch_test_lamp_mode{true}); },
      [](flame_rig& bench) {
        bench.target.execute(switch_test_lamp_mode{true});
        bench.instrument.set_flame(true);
      },
      [](flame_rig& bench) { bench.target.execute(switch_alarm_test{true}); },
      [](flame_rig& bench) { bench.instrument.power_cycle(); },
      [](flame_rig& bench) { bench.instrument.set_optical_faults({0x01}); },
      [](flame_rig& bench) { bench.instrument.set_supply_voltage(17); },
      [](flame_rig& bench) { bench.instrument.set_malfunction(true); }};
  for (const auto& mask : maskings) {
    flame_rig bench;
    mask(bench);
    const status_report status = bench.target.status();
    EXPECT_EQ(status.alarm_names(), "unknown") << to_string(status);
    const std::vector<reading> values = bench.target.read();
    for (const reading& each : {values.at(0), values.at(1)}) {
      EXPECT_LE(each.quality.value_or(variable_quality::good), variable_quality::poor)
          << to_string(status);
    }
  }
}

TEST(FlameReports, AMissingTemperatureTakesNothingElseAway) {
  for (const bool refused : {false, true}) {
    flame_rig bench;
    bench.instrument.set_flame(true);
    if (refused) bench.instrument.refused = {137};
    if (!refused) never_answer(bench, 137);
    const observation seen = bench.target.run([](session& device) { return device.observe(); });
    EXPECT_EQ(seen.status.alarm_names(), "flame_warning");
    ASSERT_EQ(seen.values.size(), 4U);
    EXPECT_EQ(to_string(seen.values[0]), "mode warning");
    EXPECT_EQ(to_json(to_value(seen.values[2])),
              R"({"name":"temperature","value":null,"unit":null,"quality":"bad"})");
    EXPECT_EQ(to_string(seen.values[3]), "supply_voltage 24 V");
  }
}

TEST(FlameReports, ATemperatureThatIsCutShortTakesNothingElseAway) {
  struct cutting_short : sim::fl4000h_device {
    std::optional<reply> answer(const sim::received_request& asked, time_point now) override {
      auto answered = fl4000h_device::answer(asked, now);
      if (answered && asked.command == 137) answered->data.pop_back();
      return answered;
    }
  };
  test::rig<cutting_short> bench;
  bench.instrument.set_flame(true);
  const observation seen = bench.target.run([](session& device) { return device.observe(); });
  EXPECT_EQ(seen.status.alarm_names(), "flame_warning");
  ASSERT_EQ(seen.values.size(), 4U);
  EXPECT_EQ(seen.values[2].quality, variable_quality::bad);
  EXPECT_EQ(to_string(seen.values[3]), "supply_voltage 24 V");
}

TEST(FlameReports, AFlameOutlivesAnyLaterReadThatGoesUnanswered) {
  for (const unsigned command : {48U, 139U, 156U}) {
    flame_rig bench;
    bench.instrument.set_flame(true);
    never_answer(bench, command);
    const status_report status = bench.target.status();
    EXPECT_EQ(status.alarm_names(), "flame_warning");
    EXPECT_TRUE(status.has(command == 48 ? "additional_status_unknown" : "test_unknown"));
  }
}

struct reminding_detector : sim::fl4000h_device {
  reminding_detector() { set_malfunction(true); }
  [[nodiscard]] bytes additional_status() const override {
    return from_hex("0000 00 000000 01 00");
  }
};

TEST(FlameReports, AMereReminderMakesValuesPoorAndBlindsNothing) {
  test::rig<reminding_detector> bench;
  for (const reading& each : bench.target.read()) EXPECT_EQ(each.quality, variable_quality::poor);
  EXPECT_EQ(bench.target.status().alarm_names(), "none");
  EXPECT_STREQ(bench.run(alarm_test{}).error().what(), "");
}

TEST(FlameRequests, SayWhatThePlantWillSee) {
  EXPECT_NE(prepare(alarm_test{}).consequence.find("flame alarm"), std::string::npos);
  const auto command = any_command::of<write_dip_override>();
  EXPECT_NE(command.consequence_of(from_hex("01")).find("from flash"), std::string::npos);
  EXPECT_NE(command.consequence_of(from_hex("00")).find("DIP switches"), std::string::npos);
}

}  // namespace
}  // namespace hart::fl4000h::hazards
