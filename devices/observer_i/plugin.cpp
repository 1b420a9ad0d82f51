#include "general_monitors/plugin_parts.hpp"
#include "general_monitors/safety_parts.hpp"
#include "observer_i/reports.hpp"

namespace hart::observer_i {
namespace {

variable_quality quality_of(const response<read_measurement::reply>& now) {
  auto faults = detail::all_faults(now);
  const auto status = general_monitors::detail::status_of(now);
  if (!faults.any() && status.has(device_status::malfunction)) return variable_quality::bad;
  if (faults.set(fault::peak_level_low, false).any() || now.mode.has(operating_mode::fault) ||
      now.mode.has(operating_mode::start_up)) {
    return variable_quality::bad;
  }
  auto others = now.mode;
  others.set(operating_mode::operational, false).set(operating_mode::alarm, false);
  return now.mode.any() && !others.any() ? variable_quality::good : variable_quality::poor;
}

task<std::vector<reading>> read_values(session& device) {
  const auto now = co_await device.execute(read_measurement{});
  const auto around = co_await general_monitors::detail::lesser_read<read_environment>(device);
  const value fast = to_value(now);
  const variable_quality quality = quality_of(now);
  std::vector<reading> values{{"sound_level", *fast.find("sound_level"), quality},
                              {"mode", {detail::mode_names(now.mode)}}};
  for (const char* name : {"peak_level", "loop_current"}) {
    values.push_back({name, *fast.find(name)});
    if (quality != variable_quality::good) values.back().quality = quality;
  }
  for (const char* name : {"temperature", "supply_voltage"}) {
    values.push_back(around ? reading{name, *to_value(*around).find(name)}
                            : general_monitors::detail::missing_reading(name));
  }
  // A low peak sets "malfunction" too, but is no failure.
  if (detail::all_faults(now).any() && quality != variable_quality::bad) {
    general_monitors::detail::mark_as_poor(values);
  }
  co_return values;
}

std::string alarm_words(const read_alarm_event::reply& entry) {
  return fmt::format("Gas leak alarm in {} mode, with a peak of {} dB.", entry.detected_by,
                     entry.peak_level);
}

std::string fault_words(const read_fault_event::reply& entry) {
  if (!entry.faults.any()) return "No fault is named.";
  return fmt::to_string(fmt::join(detail::fault_conditions(entry.faults), " "));
}

std::string maintenance_words(const read_maintenance_event::reply& entry) {
  switch (entry.kind) {
    case maintenance_kind::acoustic_test:
      return "Acoustic test.";
    case maintenance_kind::alarm_test:
      return "Alarm test.";
    case maintenance_kind::piezo_calibration:
      return "Calibration of the sound source.";
    case maintenance_kind::sb100_test:
      return "Test with the SB100.";
  }
  return fmt::format("Maintenance with the undocumented code {}.", entry.kind);
}

std::string calibration_words(const read_calibration_event::reply& entry) {
  return fmt::format("Calibration result: {}.", entry.result);
}

task<std::vector<unsigned>> read_counters(session& device) {
  const auto counted = co_await device.execute(read_event_counters{});
  std::vector<unsigned> all{counted.alarms, counted.faults, counted.maintenance,
                            counted.calibrations};
  co_return all;
}

task<std::vector<event>> read_events(session& device) {
  using general_monitors::detail::log_of;
  return general_monitors::detail::download_logs<&model>(
      device,
      {log_of<read_alarm_event>(device, "alarm", alarm_words),
       log_of<read_fault_event>(device, "fault", fault_words),
       log_of<read_maintenance_event>(device, "maintenance", maintenance_words),
       log_of<read_calibration_event>(device, "calibration", calibration_words)},
      read_counters);
}

}  // namespace

plugin make_plugin() {
  plugin made = general_monitors::detail::shared_plugin<&model>(
      "MSA Observer-i ultrasonic gas leak detector");
  made.add(command_list<read_additional_status, switch_alarm_test, write_alarm_level, reset_alarms,
                        write_alarm_relay, reset_event_flag, read_event_counters, read_alarm_event,
                        read_fault_event, read_maintenance_event, read_calibration_event,
                        read_measurement, read_environment, read_settings, read_firmware_revision,
                        load_factory_settings, write_current_range, write_detection_mode,
                        write_enhanced_output, start_calibration, start_acoustic_test,
                        write_alarm_delay>());
  made.read = read_values;
  made.status = detail::read_status;
  made.look = detail::look;
  made.acknowledge = [](session& device) { return send(device, reset_alarms{}); };
  made.events = read_events;
  made.settings = detail::list_settings();
  made.procedures.insert(made.procedures.begin(),
                         {any_procedure::of<calibrate>(), any_procedure::of<acoustic_test>(),
                          any_procedure::of<alarm_test>()});
  return made;
}

}  // namespace hart::observer_i
