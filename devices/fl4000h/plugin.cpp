#include <hart/devices/fl4000h.hpp>

#include "fl4000h/reports.hpp"
#include "general_monitors/plugin_parts.hpp"
#include "general_monitors/safety_parts.hpp"

namespace hart::fl4000h {
namespace {

using general_monitors::detail::lesser_read;
using general_monitors::detail::missing_reading;

// Empty while the mode, and so the current, says whether there is a flame.
std::optional<variable_quality> doubt_in(std::optional<operating_mode> mode) {
  if (!mode) return variable_quality::bad;
  const std::vector<condition> found = detail::mode_conditions(*mode);
  if (found.empty()) return std::nullopt;
  const bool blind = found.front().category == health::failure || mode == operating_mode::start_up;
  return blind ? variable_quality::bad : variable_quality::poor;
}

task<bool> only_asks_for_maintenance(session& device) {
  const auto status = co_await lesser_read<read_additional_status>(device);
  if (!status) co_return false;
  co_return detail::is_mere_reminder(detail::status_conditions(encode_reply(*status)));
}

task<std::vector<reading>> read_values(session& device) {
  const auto variables = co_await device.execute(read_dynamic_variables{});
  const auto inside = co_await lesser_read<read_temperature>(device);
  const auto supply = co_await lesser_read<read_supply_voltage>(device);
  const auto mode = mode_of(variables.pv.value);
  std::vector<reading> values{
      {"mode", mode ? value{name_of(*mode)} : value{}, doubt_in(mode)},
      {"loop_current", with_symbol({unit::milliamperes, variables.loop_current}), doubt_in(mode)},
      inside ? reading{"temperature",
                       with_symbol({inside->unit, static_cast<float>(inside->temperature)})}
             : missing_reading("temperature"),
      supply ? reading{"supply_voltage", with_symbol({supply->unit, supply->voltage})}
             : missing_reading("supply_voltage")};
  if (general_monitors::detail::status_of(variables).has(device_status::malfunction)) {
    const bool is_reminder = co_await only_asks_for_maintenance(device);
    if (is_reminder) general_monitors::detail::mark_as_poor(values);
  }
  co_return values;
}

}  // namespace

plugin make_plugin() {
  plugin made = general_monitors::detail::shared_plugin<&model>("General Monitors FL4000H");
  made.add(command_list<read_primary_variable, read_dynamic_variables, read_additional_status>());
  made.add(
      command_list<read_dip_override, write_dip_override, read_dip_switches, read_unit_options,
                   write_unit_options, read_alarm_delay, write_alarm_delay, write_warning_latching,
                   read_warning_latching, write_warning_energised, read_warning_energised,
                   write_alarm_latching, read_alarm_latching, write_alarm_energised,
                   read_alarm_energised, write_sensitivity, read_sensitivity>());
  made.add(command_list<read_optical_faults, clear_optical_faults, reset_alarms, switch_alarm_test,
                        read_alarm_test, read_temperature, switch_test_lamp_mode,
                        read_test_lamp_mode, read_last_lamp_check, read_mode, read_fault,
                        read_supply_voltage, read_analogue_output>());
  made.add(command_list<read_event_counters, read_warning_event, read_alarm_event, read_fault_event,
                        read_maintenance_event, read_power_cycled>());
  made.read = read_values;
  made.status = detail::read_status;
  made.look = detail::look;
  made.acknowledge = [](session& device) { return send(device, reset_alarms{}); };
  made.events = detail::read_events;
  made.settings = detail::list_settings();
  made.procedures.insert(made.procedures.begin(),
                         {any_procedure::of<alarm_test>(), any_procedure::of<test_lamp>()});
  return made;
}

}  // namespace hart::fl4000h
