#include "general_monitors/safety_parts.hpp"
#include "observer_i/reports.hpp"

namespace hart::observer_i::detail {
namespace {

template <class Flag>
struct flag_meaning {
  Flag flag;
  const char* name;
  health category;
  const char* description;
  const char* advice = "";
};

constexpr const char* cycle_power = "Cycle the power; if it returns, have the detector repaired.";
constexpr const char* wait_for_end = "Wait for the detector to end it.";

constexpr auto fault_meanings = std::to_array<flag_meaning<fault>>({
    {fault::low_supply_voltage, "low_supply_voltage", health::failure,
     "The supply voltage is too low.", "Measure the supply at the detector's terminals."},
    {fault::acoustic, "acoustic_fault", health::failure, "The acoustic self-test failed.",
     "Check the microphone, its windscreen and the sound source, then run acoustic-test."},
    {fault::remote_alarm_line, "remote_alarm_line_fault", health::failure,
     "The remote alarm line is faulty.", "Check its wiring and switch."},
    {fault::remote_reset_line, "remote_reset_line_fault", health::failure,
     "The remote reset line is faulty.", "Check its wiring and switch."},
    {fault::magnet_switch, "magnet_switch_fault", health::failure, "A magnet switch is faulty.",
     "Remove any magnet from the housing; if it stays, have the detector repaired."},
    {fault::internal_voltage, "internal_voltage_fault", health::failure,
     "An internal voltage is wrong.", cycle_power},
    {fault::major_memory, "major_memory_fault", health::failure, "The memory has a major error.",
     cycle_power},
    {fault::user_memory, "user_memory_fault", health::failure,
     "The memory of the user's settings is damaged.", "Check every setting, and write it again."},
    {fault::hart_memory, "hart_memory_fault", health::failure,
     "The memory of the HART settings is damaged.",
     "Check the tag and address, and write them again."},
    {fault::event_memory, "event_memory_fault", health::failure,
     "The memory of the event logs is damaged.", "Save the logs, then clear them."},
    {fault::peak_level_low, "peak_level_low", health::maintenance_required,
     "The peak sound level is low.", "Check the microphone and the sound source."},
});

constexpr auto mode_meanings = std::to_array<flag_meaning<operating_mode>>({
    {operating_mode::start_up, "start_up", health::function_check, "The detector is starting up.",
     "Wait about 30 s."},
    {operating_mode::acoustic_test, "acoustic_test", health::function_check,
     "The acoustic self-test is running.", wait_for_end},
    {operating_mode::calibration, "calibration", health::function_check,
     "A calibration is running.", wait_for_end},
    {operating_mode::fault, "fault_mode", health::failure, "The detector is in fault mode.",
     "Do not rely on it to detect a leak."},
    {operating_mode::set_up, "set_up", health::function_check, "The set-up menu is open.",
     "Leave the menu at the detector."},
    {operating_mode::sb100_test, "sb100_test", health::function_check,
     "A test with the SB100 is running.", "End it at the detector."},
    {operating_mode::alarm_test, "alarm_test", health::function_check, "The alarm test is on.",
     "End it with `call switch_alarm_test false`."},
    {operating_mode::calibration_pending, "calibration_pending", health::function_check,
     "A calibration is about to start.", wait_for_end},
    {operating_mode::piezo_calibration, "piezo_calibration", health::function_check,
     "The sound source is being calibrated.", wait_for_end},
    {operating_mode::show_revision, "show_revision", health::function_check,
     "The detector is showing its revision.", wait_for_end},
});

// Returns the bits that the table does not explain.
template <class Flag, std::size_t Count>
flags<Flag> add_conditions(std::vector<condition>& found, flags<Flag> bits,
                           const std::array<flag_meaning<Flag>, Count>& meanings) {
  for (const auto& [flag, name, category, description, advice] : meanings) {
    if (bits.has(flag)) found.push_back({name, category, description, advice});
    bits.set(flag, false);
  }
  return bits;
}

condition undocumented(std::string_view part, health category, unsigned bits) {
  return {fmt::format("undocumented_{}", part), category,
          fmt::format("The detector reports an undocumented {}: 0x{:04X}.", part, bits),
          "Ask the maker what it means."};
}

void add_mode(status_report& report, const read_measurement::reply& now) {
  for (condition& each : mode_conditions(now.mode)) {
    report.alarms_incomplete = true;
    report.conditions.push_back(std::move(each));
  }
  if (now.mode.has(operating_mode::alarm)) {
    report.alarms.push_back(
        {"gas_leak", fmt::format("Gas leak alarm; the sound level is {} dB.", now.sound_level)});
  }
}

void add_alerts(status_report& report, const read_additional_status::reply& status) {
  auto alerts = status.alerts;
  if (alerts.has(alert::alarm_or_warning) && report.alarms.empty()) {
    report.alarms.push_back(alert_alarm());
  }
  auto& found = report.conditions;
  if (alerts.has(alert::maintenance_required)) {
    found.push_back({"maintenance_required", health::maintenance_required,
                     "The detector asks for maintenance.", "Look at its faults and event logs."});
  }
  alerts.set(alert::alarm_or_warning, false).set(alert::maintenance_required, false);
  if (alerts.any())
    found.push_back(undocumented("alert", health::out_of_specification, alerts.bits));
  if (status.power_cycled) {
    found.push_back({"power_cycled", health::good, "The power has been off.",
                     "Check the clock, or run set-clock."});
  }
  if (status.event_happened) {
    found.push_back({"event_happened", health::good, "An event has been logged.",
                     "Read the logs, then `call reset_event_flag`."});
  }
}

}  // namespace

std::vector<condition> mode_conditions(flags<operating_mode> mode) {
  std::vector<condition> found;
  auto rest = add_conditions(found, mode, mode_meanings);
  rest.set(operating_mode::operational, false).set(operating_mode::alarm, false);
  if (rest.any() || !mode.any()) {
    found.push_back(undocumented("mode", health::out_of_specification, rest.bits));
  }
  return found;
}

process_alarm alert_alarm() {
  return {"alarm_or_warning", "The detector signals an alarm or a warning."};
}

std::vector<condition> fault_conditions(flags<fault> faults) {
  std::vector<condition> found;
  const auto rest = add_conditions(found, faults, fault_meanings);
  if (rest.any()) found.push_back(undocumented("fault", health::failure, rest.bits));
  return found;
}

std::string mode_names(flags<operating_mode> mode) {
  std::vector<std::string> names;
  for (unsigned bit = 1; bit <= mode.bits; bit <<= 1U) {
    if ((mode.bits & bit) != 0) names.push_back(name_of(static_cast<operating_mode>(bit)));
  }
  return names.empty() ? "unknown" : fmt::to_string(fmt::join(names, ", "));
}

task<status_report> read_status(session& device) {
  constexpr hart::detail::status_part mode_part{"mode_unknown", "Whether there is a leak"};
  constexpr hart::detail::status_part alert_part{"additional_status_unknown",
                                                 "Whether there is a warning"};
  hart::detail::partial_status parts;
  const auto now = co_await parts.read(mode_part, device.execute(read_measurement{}));
  const auto more = co_await parts.read(alert_part, device.execute(read_additional_status{}));
  flags<fault> faults;
  flags<device_status> status;
  const auto gather = [&](const auto& part) {
    if (!part) return;
    faults.bits |= all_faults(*part).bits;
    status.bits |= part->outcome.device_status;
  };
  gather(now);
  gather(more);
  for (condition& each : fault_conditions(faults)) parts.add(std::move(each));
  if (now) add_mode(parts.report, *now);
  if (more) add_alerts(parts.report, *more);
  status.set(device_status::more_status_available, false);
  // Every fault bit sets "malfunction", even the one that is no failure.
  if (faults.any()) status.set(device_status::malfunction, false);
  co_return co_await general_monitors::detail::finish_status(device, parts, status);
}

}  // namespace hart::observer_i::detail
