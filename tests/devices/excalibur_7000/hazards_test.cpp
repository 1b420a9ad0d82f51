#include <hart/commands/procedures.hpp>
#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "support/refusing.hpp"
#include "support/restore_check.hpp"

namespace hart::excalibur_7000 {
namespace {

using test::backup_of;
using test::is_error;
using test::restore_to;
using live_tank = test::rig<sim::excalibur_7000_device>;

constexpr vessel_dimensions wider_vessel{{unit::metres, 2, 4, 0}};

bool has_words(const std::vector<std::string>& sentences, std::string_view words) {
  return std::ranges::any_of(
      sentences, [&](const std::string& each) { return each.find(words) != std::string::npos; });
}

unit level_unit_of(live_tank& bench) {
  return bench.target.execute(read_variable_information{variable::level}).unit;
}

TEST(ExcaliburHazards, AUnitNeverChangesWithoutTheSetpointsInIt) {
  live_tank original;
  live_tank spare;
  original.target.execute(write_variable_unit{variable::level, unit::inches});
  original.target.execute(write_alarm_high_setpoint{alarm_id::process_1, 130});
  original.target.execute(write_alarm_relay{alarm_id::process_1, 2});
  EXPECT_TRUE(is_error(restore_to(spare, backup_of(original), {}).error(), errc::invalid_value,
                       "alarm_process_1 needs --include output"));
  EXPECT_EQ(level_unit_of(spare), unit::metres);
  EXPECT_STREQ(restore_to(spare, backup_of(original), {setting_kind::output}).error().what(), "");
  EXPECT_EQ(spare.target.execute(read_alarm{alarm_id::process_1}).high_setpoint, 130);
}

TEST(ExcaliburHazards, AnOutputAlarmHasNothingToDoWithAUnit) {
  live_tank original;
  live_tank spare;
  original.target.execute(write_variable_unit{variable::level, unit::inches});
  original.target.execute(write_alarm_high_setpoint{alarm_id::output_1, 90});
  original.target.execute(write_alarm_relay{alarm_id::output_1, 2});
  EXPECT_STREQ(restore_to(spare, backup_of(original), {}).error().what(), "");
  EXPECT_EQ(level_unit_of(spare), unit::inches);
}

TEST(ExcaliburHazards, SetpointsNeverChangeWithoutTheirUnit) {
  live_tank original;
  live_tank spare;
  spare.target.execute(write_pid_state{pid_state::on});
  original.target.execute(write_variable_unit{variable::level, unit::inches});
  original.target.execute(write_alarm_high_setpoint{alarm_id::process_1, 130});
  EXPECT_TRUE(is_error(restore_to(spare, backup_of(original), {}).error(), errc::invalid_value,
                       "level needs --include output"));
}

TEST(ExcaliburHazards, WhatFeedsARunningControllerCountsAsAnOutput) {
  live_tank original;
  live_tank spare;
  original.target.execute(write_pid_tuning{50, 0, 0});
  original.target.execute(write_range{unit::metres, 3, 0});
  original.target.execute(write_variable_damping{variable::level, float_seconds{9}});
  original.target.execute(write_vessel_type{vessel_type::sphere});
  original.target.execute(write_strapping_point{2, 9});
  original.target.execute(write_message{"NEW"});
  for (live_tank* each : {&original, &spare}) each->target.execute(write_pid_state{pid_state::on});
  const plant::backup wanted = backup_of(original);
  EXPECT_EQ(restore_to(spare, wanted, {}).value(), std::vector<std::string>{"message"});
  EXPECT_EQ(spare.target.execute(read_pid{}).gain, 1);
  EXPECT_STREQ(restore_to(spare, wanted, {setting_kind::output}).error().what(), "");
  EXPECT_EQ(spare.target.execute(read_pid{}).gain, 50);
  EXPECT_TRUE(has_words(spare.staff.reports, "in automatic"));
}

TEST(ExcaliburHazards, AControllerThatStartsAfterThePlanStopsTheRestore) {
  live_tank original;
  live_tank spare;
  original.target.execute(write_pid_tuning{50, 0, 0});
  const auto plan = plant::plan_restore(backup_of(spare), backup_of(original));
  spare.target.execute(write_pid_state{pid_state::on});
  const auto outcome = spare.target.try_run(
      [&](session& device) { return plant::restore(device, plan, spare.staff); });
  EXPECT_TRUE(is_error(outcome.error(), errc::procedure_failed, "--include output"));
  EXPECT_EQ(spare.target.execute(read_pid{}).gain, 1);
}

TEST(ExcaliburHazards, ALevelAlarmAndARunningControllerOnlyWarn) {
  live_tank bench;
  bench.instrument.set_level(3.75F);
  bench.target.execute(write_pid_state{pid_state::on});
  EXPECT_FALSE(bench.target.status().alarms.at(0).gas_or_flame);
  EXPECT_STREQ(bench.run(wider_vessel).error().what(), "");
  EXPECT_TRUE(has_words(bench.staff.reports, "process_1"));
  EXPECT_TRUE(has_words(bench.staff.reports, "in automatic"));
  EXPECT_TRUE(bench.instrument.relay_tripped(1));
}

TEST(ExcaliburHazards, ALoopTestSaysThatItMovesTheValveOfARunningController) {
  for (const pid_state state : {pid_state::off, pid_state::on}) {
    live_tank bench;
    bench.target.execute(write_pid_state{state});
    EXPECT_STREQ(bench.run(loop_test{{20}}).error().what(), "");
    EXPECT_EQ(has_words(bench.staff.reports, "moves the valve"), state == pid_state::on);
  }
}

TEST(ExcaliburHazards, OnlyReadingStartsDuringAnothersLoopTest) {
  live_tank bench;
  bench.target.execute(fix_loop_current{12});
  EXPECT_TRUE(is_error(bench.run(loop_test{{20}}).error(), errc::procedure_failed, "another test"));
  EXPECT_TRUE(is_error(bench.run(wider_vessel).error(), errc::procedure_failed, "another test"));
  EXPECT_TRUE(bench.run(read_strapping_table{}).has_value());
  EXPECT_EQ(bench.instrument.fixed_current(), 12);
}

TEST(ExcaliburHazards, AParkedCurrentIsNoTest) {
  sim::generic_options options = sim::excalibur_7000_device::default_options();
  options.address = polling_address{3};
  live_tank bench{options};
  EXPECT_STREQ(bench.run(wider_vessel).error().what(), "");
}

TEST(ExcaliburHazards, AFailedLevelLeavesTheAlarmsUnknown) {
  live_tank bench;
  bench.instrument.set_fault(fault::pfm_failure);
  EXPECT_EQ(bench.target.status().alarm_names(), "unknown");
}

TEST(ExcaliburHazards, AReadThatFailsTakesTheLevelFromNoReport) {
  for (const auto& [command, missing] : std::to_array<std::pair<std::uint16_t, const char*>>(
           {{130, "volume"}, {134, "pid_output"}, {2, "loop_current"}})) {
    test::rig<test::refusing<sim::excalibur_7000_device>> bench;
    bench.instrument.refused = {command};
    const std::vector<reading> values = bench.target.read();
    EXPECT_EQ(to_string(values.at(0)), "level 1.5 m");
    const auto found = std::ranges::find(values, missing, &reading::name);
    ASSERT_NE(found, values.end()) << command;
    EXPECT_EQ(to_json(found->value), "null");
    EXPECT_EQ(found->quality, variable_quality::bad);
  }
}

TEST(ExcaliburHazards, AWriteNamesTheAlarmThatItsCodeMeans) {
  EXPECT_EQ((write_alarm_high_setpoint{alarm_id{1}, 3}.consequence()),
            "Process variable alarm 2 (process_2) will be changed.");
}

}  // namespace
}  // namespace hart::excalibur_7000
