#include <hart/commands/generic.hpp>
#include <hart/commands/procedures.hpp>

#include "excalibur_7000/parts.hpp"
#include "settings.hpp"

namespace hart::excalibur_7000 {

plugin make_plugin() {
  constexpr std::array standard{0,  1,  2,  3,  6,  11, 12, 13, 14, 15, 16,
                                17, 18, 19, 35, 40, 41, 42, 44, 49, 59, 110};
  plugin made = generic_plugin();
  made.model = model;
  made.title = "Robertshaw Excalibur 7000 level controller";
  made.read = detail::excalibur::read_values;
  made.status = detail::excalibur::read_status;
  made.look = detail::excalibur::look;
  made.settings = list_settings();
  made.procedures = {any_procedure::of<level_trim>(),
                     detail::excalibur::strapping_table_procedure(),
                     any_procedure::of<vessel_dimensions>(), any_procedure::of<loop_test>()};
  std::erase_if(made.commands, [&standard](const any_command& each) {
    return std::ranges::find(standard, each.info.number) == standard.end();
  });
  made.add(
      command_list<read_variable_values, write_damping, reset_configuration_changed,
                   read_additional_status, read_assignments, write_assignments, write_variable_unit,
                   read_variable_information, write_variable_damping, write_variable_serial,
                   write_burst_variables, write_burst_command, write_burst_mode>());
  made.add(command_list<read_measurement_mode, write_measurement_mode, read_display_setup,
                        write_display_setup, write_test_control, trim_low_level, trim_high_level,
                        write_sensor_limit>());
  made.add(
      command_list<read_pid, read_pid_setpoint, write_pid_state, write_pid_setpoint,
                   write_autotune_mode, write_pid_tuning, write_pid_output, write_pid_variable>());
  made.add(command_list<read_vessel, write_vessel_type, write_vessel_dimensions, read_weir_type,
                        write_weir_type, read_weir_width, write_weir_width, read_notch_angle,
                        write_notch_angle, read_strapping_point, write_strapping_point,
                        read_flume_size, write_flume_size>());
  made.add(command_list<read_alarm, write_alarm_status, write_alarm_source, write_alarm_type,
                        write_alarm_failsafe, write_alarm_relay, write_alarm_low_setpoint,
                        write_alarm_high_setpoint, write_alarm_on_delay, write_alarm_off_delay>());
  return made;
}

}  // namespace hart::excalibur_7000
