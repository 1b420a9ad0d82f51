#include <hart/devices/fl4000h.hpp>

#include "fl4000h/reports.hpp"
#include "general_monitors/plugin_parts.hpp"

namespace hart::fl4000h {
namespace {

task<std::vector<reading>> read_values(session& device) {
  const auto variables = co_await device.execute(read_dynamic_variables{});
  const auto inside = co_await device.execute(read_temperature{});
  const auto supply = co_await device.execute(read_supply_voltage{});
  const auto mode = mode_of(variables.pv.value);
  std::vector<reading> values{
      {"mode", mode ? value{name_of(*mode)} : value{},
       mode ? std::nullopt : std::optional{variable_quality::bad}},
      {"loop_current", with_symbol({unit::milliamperes, variables.loop_current})},
      {"temperature", with_symbol({inside.unit, static_cast<float>(inside.temperature)})},
      {"supply_voltage", with_symbol({supply.unit, supply.voltage})}};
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
  made.events = detail::read_events;
  made.settings = detail::list_settings();
  made.procedures.insert(made.procedures.begin(),
                         {any_procedure::of<alarm_test>(), any_procedure::of<test_lamp>()});
  return made;
}

}  // namespace hart::fl4000h
