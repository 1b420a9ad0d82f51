#include <hart/devices/fl4000h/logs.hpp>

#include "fl4000h/reports.hpp"
#include "general_monitors/plugin_parts.hpp"

namespace hart::fl4000h::detail {
namespace {

std::string fault_in_words(const read_fault_event::reply& entry) {
  switch (entry.cause) {
    case fault_cause::none:
      return "No fault";
    case fault_cause::low_supply_voltage:
      return "Low supply voltage";
    case fault_cause::optical_fault:
      return "Optical self-check failed";
    case fault_cause::reset_line_shorted:
      return "Reset line shorted";
    case fault_cause::flash_checksum:
      return "Flash checksum error";
  }
  return fmt::format("Unknown fault {}", entry.cause);
}

std::string maintenance_in_words(const read_maintenance_event::reply& entry) {
  if (entry.cause() == maintenance_cause::test_lamp_check) return "Test lamp check passed";
  return fmt::format("Unknown maintenance {}", entry.code);
}

task<std::vector<unsigned>> count_events(session& device) {
  const auto counted = co_await device.execute(read_event_counters{});
  std::vector<unsigned> counts{counted.alarms, counted.warnings, counted.faults,
                               counted.maintenance};
  co_return counts;
}

}  // namespace

task<std::vector<event>> read_events(session& device) {
  using general_monitors::event_stamp;
  using general_monitors::detail::log_of;
  // Alarms come first, so that one from the same second as its warning is listed as the newer.
  return general_monitors::detail::download_logs<&model>(
      device,
      {log_of<read_alarm_event>(device, "alarm",
                                [](const event_stamp&) -> std::string { return "Flame alarm"; }),
       log_of<read_warning_event>(
           device, "warning", [](const event_stamp&) -> std::string { return "Flame warning"; }),
       log_of<read_fault_event>(device, "fault", fault_in_words),
       log_of<read_maintenance_event>(device, "maintenance", maintenance_in_words)},
      count_events);
}

}  // namespace hart::fl4000h::detail
