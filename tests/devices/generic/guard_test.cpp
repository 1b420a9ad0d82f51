#include <hart/commands/generic.hpp>
#include <hart/commands/procedures.hpp>
#include <hart/model/clean_up.hpp>
#include <hart/model/guard.hpp>
#include <hart/model/setting.hpp>
#include <hart/sim/generic_device.hpp>

#include "support/restore_check.hpp"

// The guard on a made-up detector, whose plugin uses public headers alone.
namespace hart::test::sniffer {
namespace {

using namespace std::chrono_literals;

constexpr device_model model{"sniffer", 0xFD77};

struct write_inhibit {
  static constexpr command_info info{128, "write_inhibit", effect::write, "", {}, &model};
  bool on = false;

  void describe(fields& field) { field("on", on); }
  using reply = write_inhibit;
};

struct read_state {
  static constexpr command_info info{129, "read_state", effect::read, "", {}, &model};
  struct reply {
    float level = 0;
    bool alarm = false;
    bool inhibited = false;
    bool failed = false;
    bool under_test = false;

    void describe(fields& field) {
      field("level", level);
      field("alarm", alarm);
      field("inhibited", inhibited);
      field("failed", failed);
      field("under_test", under_test);
    }
  };
};

struct reset_alarm {
  static constexpr command_info info{130, "reset_alarm", effect::action, "", {}, &model};
  using reply = no_fields;
};

// Its one alarm latches at 20.
struct detector : sim::generic_device {
  detector() : generic_device{{.device_type = model.type}} {
    on<read_state>([this] {
      looks.push_back(now());
      return state;
    });
    on<write_inhibit>([this](const write_inhibit& asked) {
      state.inhibited = asked.on;
      if (!asked.on) released = now();
      return asked;
    });
    on<reset_alarm>([this] { state.alarm = state.level >= 20; });
  }

  void set_gas(float level) {
    state.level = level;
    state.alarm = state.alarm || level >= 20;
  }

  read_state::reply state;
  std::vector<time_point> looks;
  time_point released;
};

task<status_report> status(session& device) {
  const auto now = co_await device.execute(read_state{});
  status_report report;
  if (now.alarm) report.alarms.push_back({"gas", "Gas alarm."});
  co_return report;
}

task<safety_state> look(session& device, const safety_state* /*before*/) {
  const auto now = co_await device.execute(read_state{});
  safety_state seen{.gauges = {{"gas", now.level, "%LEL", 20, 18}}};
  if (now.alarm) seen.alarms.push_back({"gas", "Gas alarm."});
  if (now.inhibited) seen.held.push_back({"inhibit", "the outputs are inhibited", false});
  if (now.under_test) seen.held.push_back({"relay_test", "the relays are forced"});
  if (now.failed) seen.blind.push_back({"no_sensor", health::failure, "The sensor is missing."});
  co_return seen;
}

task<> inhibit_for_a_minute(session& device, bool& may_be_on) {
  co_await switching_on(may_be_on, send(device, write_inhibit{true}));
  co_await sleep_for(device.clock(), 1min);
}

task<> end_inhibit(session& device, const bool& may_be_on) {
  if (may_be_on) co_await send(device, write_inhibit{false});
}

// Written without a thought for the guard.
struct purge {
  static constexpr procedure_info info{"purge", "", 5min, &model};
  using outcome = no_fields;

  static task<outcome> run(session& device, attendant& /*staff*/) {
    bool may_be_on = false;
    auto purging = with_clean_up(inhibit_for_a_minute(device, may_be_on),
                                 end_inhibit(device, may_be_on), "the inhibit may still be on");
    co_await purging;
    co_return outcome{};
  }
};

struct park {
  static constexpr procedure_info info{"park", "", 5min, &model};
  using outcome = no_fields;

  static task<outcome> run(session& device, attendant& /*staff*/) {
    co_await send(device, fix_loop_current{4});
    co_await sleep_for(device.clock(), 20s);
    co_return outcome{};
  }
};

task<no_fields> check_with_gas(guard& watch) {
  session& device = watch.device();
  auto step = watch.take({.title = "the inhibit",
                          .name = "inhibit",
                          .switch_on = [&device] { return send(device, write_inhibit{true}); },
                          .switch_off = [&device] { return send(device, write_inhibit{false}); }});
  co_await step;
  step = watch.ask_for({.instruction = "Apply the gas.", .level = 30});
  co_await step;
  co_await sleep_for(device.clock(), 20s);
  co_await watch.clear_test_gas();
  co_await sleep_for(device.clock(), 20s);
  co_return no_fields{};
}

struct gas_check {
  static constexpr procedure_info info{"gas-check", "", 30min, &model};
  using outcome = no_fields;

  static task<outcome> run(session& device, attendant& staff) {
    return under_guard(device, staff, info, check_with_gas);
  }
};

master_options options_with(bool own_look) {
  plugin made = generic_plugin();
  made.model = model;
  made.add(command_list<write_inhibit, read_state, reset_alarm>());
  made.status = status;
  if (own_look) {
    made.look = look;
    made.acknowledge = [](session& device) { return send(device, reset_alarm{}); };
  }
  master_options options;
  options.plugins.add(std::move(made));
  return options;
}

class Guard : public testing::Test {
 protected:
  explicit Guard(bool own_look = true)
      : link{sim::connect(clock, wire, "", options_with(own_look))} {
    staff.on_perform = [this](const std::string& step) {
      instrument.set_gas(step.starts_with("Apply") ? test_gas_level : 0);
    };
  }

  /// Lets something happen this long after the start.
  void at(duration delay, std::function<void()> event) {
    timers.push_back(clock.make_timer(std::move(event)));
    timers.back()->expire_at(start + delay);
  }

  template <class Procedure>
  error run(const Procedure& steps) {
    return target.try_perform(steps, staff).error();
  }

  [[nodiscard]] long sent(std::uint16_t command) const {
    return std::ranges::count(instrument.carried_out(), command, &request::command);
  }

  virtual_clock clock;
  sim::loop wire{clock};
  detector& instrument = wire.add<detector>();
  client link;
  device target = link.identify(polling_address{0});
  scripted_attendant staff{clock};
  time_point start = clock.now();
  float test_gas_level = 30;
  std::vector<std::unique_ptr<timer>> timers;
};

class GuardFromStatusAlone : public Guard {
 protected:
  GuardFromStatusAlone() : Guard{false} {}
};

TEST_F(GuardFromStatusAlone, DoesNotStartInAnAlarm) {
  instrument.set_gas(50);
  const error ended = run(purge{});
  EXPECT_TRUE(is_error(ended, errc::procedure_failed, "gas: Gas alarm"));
  EXPECT_TRUE(is_error(ended, errc::procedure_failed, "Nothing was changed"));
  EXPECT_EQ(sent(128), 0);
}

TEST_F(GuardFromStatusAlone, LooksEveryThreeSecondsAndAtTheEnd) {
  EXPECT_STREQ(run(purge{}).what(), "");
  const auto& looks = instrument.looks;
  ASSERT_GE(looks.size(), 20U);
  for (std::size_t at = 1; at < looks.size(); ++at) EXPECT_LE(looks[at] - looks[at - 1], 3s);
  EXPECT_GT(looks.back(), instrument.released);
}

TEST_F(GuardFromStatusAlone, ReleasesAtOnceForARealAlarm) {
  at(20s, [this] { instrument.set_gas(50); });
  const error ended = run(purge{});
  EXPECT_TRUE(is_error(ended, errc::procedure_failed, "stopped by a real flame or gas alarm"));
  EXPECT_TRUE(is_error(ended, errc::procedure_failed, "Sent to the device: write_inhibit"));
  EXPECT_FALSE(instrument.state.inhibited);
  EXPECT_LE(instrument.released, start + 25s);
  // The stop ends with the procedure.
  EXPECT_TRUE(target.try_status().has_value());
}

TEST_F(Guard, AcknowledgesWhatItsOwnGasLatched) {
  EXPECT_STREQ(run(gas_check{}).what(), "");
  EXPECT_EQ(sent(130), 1);
  EXPECT_FALSE(instrument.state.alarm);
  EXPECT_FALSE(instrument.state.inhibited);
}

TEST_F(Guard, GasFarAboveTheTestGasIsReal) {
  test_gas_level = 70;
  EXPECT_TRUE(is_error(run(gas_check{}), errc::procedure_failed, "The reading is 70 %LEL"));
  EXPECT_EQ(sent(130), 0);
  EXPECT_LE(instrument.released, start + 12s);
}

TEST_F(Guard, GasThatReturnsWhileClearingIsReal) {
  staff.on_report = [this](const std::string& step) {
    if (step.starts_with("The reading is 0")) instrument.set_gas(25);
  };
  EXPECT_TRUE(is_error(run(gas_check{}), errc::procedure_failed, "real flame or gas alarm"));
  EXPECT_EQ(sent(130), 0);
  EXPECT_LE(instrument.released, start + 40s);
}

TEST_F(Guard, GasAfterTheTestGasHasClearedIsRealThoughItPasses) {
  at(45s, [this] {
    instrument.set_gas(25);
    instrument.set_gas(0);
  });
  EXPECT_TRUE(is_error(run(gas_check{}), errc::procedure_failed, "real flame or gas alarm"));
  EXPECT_TRUE(instrument.state.alarm);
  EXPECT_FALSE(instrument.state.inhibited);
}

TEST_F(Guard, AnAlarmThatReturnsBetweenTwoLooksWhileClearingIsReal) {
  unsigned calm_looks = 0;
  staff.on_report = [&](const std::string& step) {
    if (!step.starts_with("The reading is 0")) return;
    if (++calm_looks == 1) instrument.state.alarm = false;
    if (calm_looks == 2) instrument.state.alarm = true;
  };
  EXPECT_TRUE(is_error(run(gas_check{}), errc::procedure_failed, "real flame or gas alarm"));
  EXPECT_EQ(sent(130), 0);
}

TEST_F(Guard, SettingTheClockWarnsOfAnAlarm) {
  instrument.set_gas(25);
  EXPECT_STREQ(run(set_clock{}).what(), "");
  ASSERT_FALSE(staff.reports.empty());
  EXPECT_TRUE(staff.reports.back().starts_with("Warning: A flame or gas alarm is on"));
}

TEST_F(GuardFromStatusAlone, DoesNotTakeACurrentThatTheStepsFixForAnotherMastersTest) {
  EXPECT_STREQ(run(park{}).what(), "");
  EXPECT_EQ(instrument.fixed_current(), 4);
}

TEST_F(GuardFromStatusAlone, SaysWhatStepsWithoutACleanUpLeaveHeld) {
  at(10s, [this] { instrument.set_gas(50); });
  EXPECT_TRUE(is_error(run(park{}), errc::not_restored, "the loop current is fixed"));
}

TEST_F(GuardFromStatusAlone, ALoopTestLeavesNoCurrentFixedWheneverTheDeviceRestarts) {
  for (duration delay{}; delay < 12s; delay += 100ms) {
    start = clock.now();
    at(delay, [this] { instrument.power_cycle(); });
    const error ended = run(loop_test{});
    ASSERT_EQ(instrument.fixed_current(), std::nullopt) << ended.what();
  }
}

TEST_F(Guard, GasThatNeverClearsBecomesReal) {
  staff.on_perform = [this](const std::string&) { instrument.set_gas(30); };
  EXPECT_TRUE(is_error(run(gas_check{}), errc::procedure_failed, "did not clear in time"));
  EXPECT_EQ(sent(130), 0);
  EXPECT_FALSE(instrument.state.inhibited);
  EXPECT_LE(instrument.released, start + 6min);
}

TEST_F(Guard, ADetectorThatGoesBlindIsReleasedAtOnce) {
  at(15s, [this] { instrument.state.failed = true; });
  EXPECT_TRUE(is_error(run(gas_check{}), errc::procedure_failed, "The sensor is missing"));
  EXPECT_EQ(sent(130), 0);
  EXPECT_LE(instrument.released, start + 20s);
}

TEST_F(Guard, LeavesAnotherMastersTestAndInhibitAlone) {
  instrument.state.under_test = true;
  EXPECT_TRUE(is_error(run(gas_check{}), errc::procedure_failed, "the relays are forced"));
  instrument.state = {.inhibited = true};
  EXPECT_STREQ(run(gas_check{}).what(), "");
  EXPECT_EQ(sent(128), 0);
}

TEST_F(Guard, StopsWhenItsInhibitIsEndedBySomeoneElse) {
  at(45s, [this] { instrument.state.inhibited = false; });
  EXPECT_TRUE(is_error(run(gas_check{}), errc::procedure_failed, "the inhibit was ended"));
  EXPECT_EQ(sent(128), 1);
}

TEST_F(Guard, AlsoWatchesStepsThatAreRunWithoutPerform) {
  instrument.set_gas(50);
  const auto ended =
      target.try_run([this](session& device) { return gas_check::run(device, staff); });
  EXPECT_TRUE(is_error(ended.error(), errc::procedure_failed, "would hide it"));
}

class GuardedRestore : public Guard {
 protected:
  plant::restore_plan plan_back(const std::function<void(sim::generic_options&)>& change) {
    const auto save = [](session& device) { return plant::take_backup(device); };
    const plant::backup wanted = target.run(save);
    change(instrument.settings());
    return plant::plan_restore(target.run(save), wanted);
  }

  plant::restore_plan assessed(const plant::restore_plan& plan) {
    return target.run([&](session& device) { return plant::assess(device, plan); });
  }

  error restore(const plant::restore_plan& plan) {
    return target.try_run([&](session& device) { return plant::restore(device, plan, staff); })
        .error();
  }
};

TEST_F(GuardedRestore, NeedsConsentForWhatCouldEndAnAlarm) {
  auto plan = plan_back([](auto& settings) {
    settings.tag = "OTHER";
    settings.upper_range = 50;
  });
  instrument.set_gas(25);
  EXPECT_TRUE(fails([&] { assessed(plan).require_consent(); }, errc::procedure_failed));
  EXPECT_TRUE(is_error(restore(plan), errc::procedure_failed, "--during-alarm"));
  EXPECT_EQ(instrument.settings().tag, "OTHER");
  plan.during_alarm = true;
  EXPECT_STREQ(restore(plan).what(), "");
  EXPECT_EQ(instrument.settings().upper_range, 100);
}

TEST_F(GuardedRestore, StopsForAnAlarmThatComesHalfWay) {
  const auto plan = plan_back([](auto& settings) {
    settings.tag = "OTHER";
    settings.upper_range = 50;
  });
  staff.on_report = [this](const std::string& step) {
    if (step == "Writing tag") instrument.set_gas(25);
  };
  EXPECT_TRUE(is_error(restore(plan), errc::procedure_failed, "Written: tag. Not written: range"));
  EXPECT_EQ(instrument.settings().upper_range, 50);
}

TEST_F(GuardedRestore, ChangesATagInAnAlarmAndNamesTheAlarm) {
  instrument.set_gas(25);
  const auto plan = assessed(plan_back([](auto& settings) { settings.tag = "OTHER"; }));
  ASSERT_EQ(plan.warnings.size(), 1U);
  EXPECT_NE(plan.warnings.front().find("Gas alarm"), std::string::npos);
  EXPECT_EQ(plan.objection, "");
  EXPECT_STREQ(restore(plan).what(), "");
}

TEST_F(GuardedRestore, PointsOutAReversedRange) {
  std::swap(instrument.settings().lower_range, instrument.settings().upper_range);
  const auto plan =
      plan_back([](auto& settings) { std::swap(settings.lower_range, settings.upper_range); });
  ASSERT_EQ(plan.warnings.size(), 1U);
  EXPECT_NE(plan.warnings.front().find("reversed: 0 kPa gives 20 mA"), std::string::npos);
}

}  // namespace
}  // namespace hart::test::sniffer
