#include <hart/commands/generic.hpp>
#include <hart/devices/xgardiq.hpp>
#include <hart/model/setting.hpp>

#include "reports.hpp"

namespace hart::xgardiq {

plugin make_plugin() {
  plugin made = generic_plugin();
  made.model = model;
  made.title = "Crowcon XgardIQ gas detector";
  made.read = detail::read_values;
  made.status = detail::read_status;
  made.look = detail::look;
  made.acknowledge = [](session& device) { return send(device, reset_alarms{}); };
  made.settings = detail::list_settings();
  made.while_writable = detail::while_restoring;
  made.commands = universal_commands();
  made.add(command_list<read_variable_values, write_range, fix_loop_current, reset_device,
                        trim_current_zero, trim_current_gain, read_additional_status, write_clock,
                        read_clock>());
  made.add(command_list<switch_inhibit, zero_reading, calibrate_reading, read_sensor,
                        read_serial_numbers, read_software_versions, read_password_protection,
                        write_password, read_lock, unlock, read_alarm, write_alarm, read_gases,
                        read_id_string, write_id_string, read_hardware, read_output_levels,
                        write_output_levels, read_bump_settings, write_bump_settings,
                        read_zero_suppression, write_zero_suppression, switch_pellistor_saver,
                        fix_current_with_alarms, reset_alarms, control_bump_test, read_due_dates,
                        test_relays, read_full_status, choose_calibration_gas>());
  made.procedures = {any_procedure::of<zero>(),      any_procedure::of<calibrate>(),
                     any_procedure::of<bump_test>(), any_procedure::of<relay_test>(),
                     any_procedure::of<loop_test>(), any_procedure::of<trim_current>(),
                     any_procedure::of<set_clock>()};
  return made;
}

}  // namespace hart::xgardiq
