#include "general_monitors/safety_parts.hpp"
#include "observer_i/reports.hpp"

namespace hart::observer_i::detail {
namespace {

using general_monitors::detail::look_at;

// In enhanced mode the alarm need not follow the level, so the gauge stands apart from `gas_leak`.
constexpr const char* loud_sound = "loud_sound";

void note_modes(safety_state& seen, flags<operating_mode> mode) {
  for (condition& each : mode_conditions(mode)) {
    if (each.name == general_monitors::detail::alarm_test_name) {
      seen.held.push_back(general_monitors::detail::held_by_alarm_test());
    } else if (each.name == name_of(operating_mode::start_up)) {
      each.description = "It has restarted, and tests itself for about 30 s.";
      seen.blind.push_back(each);
    } else if (each.category == health::function_check) {
      const bool pending = each.name == name_of(operating_mode::calibration_pending);
      seen.held.push_back({pending ? name_of(operating_mode::calibration) : each.name,
                           fmt::format("the detector's mode is {}", each.name)});
    } else if (each.category == health::out_of_specification) {
      seen.alarms_unknown = each.description;
    }
  }
}

// Fault mode and "malfunction" are listed only if no fault explains them, since a procedure that
// cures the fault cures them too.
void note_failures(safety_state& seen, const response<read_measurement::reply>& now) {
  const flags<fault> faults = all_faults(now);
  std::vector<condition> found = fault_conditions(faults);
  std::erase_if(found, [](const condition& each) { return each.category != health::failure; });
  if (found.empty() && now.mode.has(operating_mode::fault)) {
    found = mode_conditions(flags<operating_mode>{}.set(operating_mode::fault));
  } else if (!faults.any() &&
             general_monitors::detail::status_of(now).has(device_status::malfunction)) {
    found.push_back(general_monitors::detail::unexplained_malfunction());
  }
  seen.blind.insert(seen.blind.end(), found.begin(), found.end());
}

// Whether the level is that of a sound source or a tester, by the detector's own account.
bool hears_a_test(const read_measurement::reply& now) {
  return now.mode.has(operating_mode::acoustic_test) ||
         now.mode.has(operating_mode::piezo_calibration) ||
         now.mode.has(operating_mode::sb100_test) ||
         now.step().set(calibration_step::apply_tester, false).any();
}

task<> note_level(session& device, safety_state& seen, const read_measurement::reply& now,
                  const safety_state* before) {
  constexpr float lowest_threshold = 40;
  if (hears_a_test(now)) co_return;
  float threshold = now.trigger_level;
  // The manual gives that byte no unit. If it cannot be in dB, the setting must tell.
  if (threshold < lowest_threshold && before != nullptr && !before->gauges.empty()) {
    threshold = before->gauges.front().on;
  } else if (threshold < lowest_threshold) {
    const auto settings = co_await look_at<read_settings>(device, seen);
    if (!settings) co_return;
    threshold = settings->alarm_level;
  }
  seen.gauges.push_back(
      {loud_sound, static_cast<float>(now.sound_level), "dB", threshold, threshold});
}

task<> note_warning(session& device, safety_state& seen) {
  const auto status = co_await look_at<read_additional_status>(device, seen);
  if (status && status->alerts.has(alert::alarm_or_warning)) seen.alarms.push_back(alert_alarm());
}

task<> note_alarm_count(session& device, safety_state& seen) {
  const auto counted = co_await look_at<read_event_counters>(device, seen);
  if (counted) seen.alarms_logged = counted->alarms;
}

// The mode is the same for a leak and for a latch. It is a latch if no leak has raised it.
bool is_only_latched(const safety_state& seen, const safety_state* before) {
  return before != nullptr && before->alarms.empty() && !seen.gauges.empty() &&
         seen.gauges.front().level < seen.gauges.front().on &&
         (!seen.alarms_logged || seen.alarms_logged == before->alarms_logged);
}

}  // namespace

task<safety_state> look(session& device, const safety_state* before) {
  safety_state seen;
  // Counted first at the start, and last from then on, so that no leak slips between two reads.
  if (before == nullptr) co_await note_alarm_count(device, seen);
  const auto now = co_await look_at<read_measurement>(device, seen);
  if (!now) {
    if (before != nullptr) seen.held = before->held;
    co_return seen;
  }
  note_modes(seen, now->mode);
  note_failures(seen, *now);
  const bool in_alarm =
      now->mode.has(operating_mode::alarm) && !now->mode.has(operating_mode::alarm_test);
  if (in_alarm) seen.alarms.push_back({"gas_leak", "The detector's mode is alarm."});
  co_await note_level(device, seen, *now, before);
  // A warning, while the alarm delay runs, shows in command 48 alone.
  if (!in_alarm && seen.held.empty()) co_await note_warning(device, seen);
  if (before != nullptr) co_await note_alarm_count(device, seen);
  if (in_alarm && is_only_latched(seen, before)) seen.latched = std::exchange(seen.alarms, {});
  co_return seen;
}

}  // namespace hart::observer_i::detail
