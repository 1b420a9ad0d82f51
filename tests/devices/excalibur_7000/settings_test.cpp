#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "support/restore_check.hpp"

namespace hart::excalibur_7000 {
namespace {

using level_rig = test::rig<sim::excalibur_7000_device>;

void change_every_setting(level_rig& bench) {
  const device& target = bench.target;
  target.execute(write_tag{"LT-7", "SUMP", std::chrono::year{2030} / 1 / 2});
  target.execute(write_message{"CHANGED"});
  target.execute(write_assembly_number{9});
  target.execute(write_measurement_mode{measurement_mode::level_and_flow});
  target.execute(write_variable_unit{variable::level, unit::feet});
  target.execute(write_sensor_limit{variable::level, unit::feet, 30});
  target.execute(write_variable_damping{variable::volume, float_seconds{2.5}});
  target.execute(write_variable_damping{variable::flow, float_seconds{3.5}});
  target.execute(write_assignments{
      {variable::level, variable::flow, variable::volume, variable::pid_setpoint}});
  target.execute(write_range{unit::feet, 25, 1});
  target.execute(write_vessel_type{vessel_type::sphere});
  target.execute(write_vessel_dimensions{unit::feet, 4, 5, 1});
  target.execute(write_weir_type{weir_type::cipolletti});
  target.execute(write_weir_width{unit::feet, 2});
  target.execute(write_notch_angle{notch_angle::degrees_120});
  target.execute(write_flume_size{flume_size::feet_12});
  target.execute(write_strapping_point{2, 12.25});
  target.execute(write_display_setup{4, 3, 2, 1});
  target.execute(write_pid_tuning{7, 8, 9});
  target.execute(write_pid_setpoint{unit::feet, 6});
  target.execute(write_pid_output{33});
  target.execute(write_pid_state{pid_state::on});
  for (std::uint8_t code = 0; code < 8; ++code) {
    target.execute(write_alarm_on_delay{alarm_id{code}, float_seconds{11}});
    target.execute(write_alarm_relay{alarm_id{code}, 9});
  }
  constexpr alarm_id last = alarm_id::output_2;
  target.execute(write_alarm_source{last, 1});
  target.execute(write_alarm_type{last, alarm_type::adjustable_differential});
  target.execute(write_alarm_high_setpoint{last, 500});
  target.execute(write_alarm_low_setpoint{last, 400});
  target.execute(write_alarm_off_delay{last, float_seconds{12}});
  target.execute(write_alarm_status{last, 3});
}

TEST(ExcaliburSettings, AreRestoredToASpare) {
  test::check_restores<sim::excalibur_7000_device>(change_every_setting);
}

TEST(ExcaliburSettings, OutputsAreLeftAloneAndSetpointsNeverCross) {
  level_rig original;
  level_rig spare;
  change_every_setting(original);
  constexpr alarm_id last = alarm_id::output_2;
  original.target.execute(write_alarm_relay{last, spare.target.execute(read_alarm{last}).relay});
  ASSERT_TRUE(test::restore_to(spare, test::backup_of(original), {}).has_value());
  std::vector<unsigned> sent;
  for (const request& each : spare.instrument.carried_out()) {
    if (std::set<unsigned>{136, 137, 140, 166, 167, 168, 169}.contains(each.command))
      sent.push_back(each.command);
  }
  EXPECT_EQ(sent, (std::vector<unsigned>{169, 168}));
}

TEST(ExcaliburSettings, AnAlarmOfTheOtherDirectionIsLeftAloneWhole) {
  level_rig original;
  level_rig spare;
  constexpr alarm_id first = alarm_id::process_1;
  original.target.execute(write_alarm_failsafe{first, failsafe_mode::low_level});
  original.target.execute(write_alarm_low_setpoint{first, 0.5});
  const auto plan = plant::plan_restore(test::backup_of(spare), test::backup_of(original));
  EXPECT_EQ(fmt::to_string(plan), "");
  ASSERT_EQ(plan.left.size(), 2U);
  EXPECT_EQ(plan.left[0].kind, setting_kind::output);
}

TEST(ExcaliburSettings, WhatTheDeviceCannotTakeIsRefusedInThePlan) {
  level_rig spare;
  const plant::backup present = test::backup_of(spare);
  for (const auto& [from, to] : {std::pair{R"("first_index": 0)", R"("first_index": 1)"},
                                 {R"("radius": )", R"("radius": -)"},
                                 {R"("unit": "m")", R"("unit": "kg")"}}) {
    std::string edited = to_json(present);
    edited.replace(edited.find(from), std::string_view{from}.size(), to);
    const plant::backup wanted = plant::parse_backup(edited, all_plugins());
    EXPECT_THROW(plant::plan_restore(present, wanted), error) << to;
  }
}

}  // namespace
}  // namespace hart::excalibur_7000
