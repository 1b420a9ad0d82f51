#include "general_monitors/safety_parts.hpp"

#include <hart/commands/additional_status.hpp>
#include <hart/commands/universal.hpp>

#include "model/guard/alarm_judge.hpp"

namespace hart::general_monitors::detail {

held_output held_by_alarm_test() {
  return {alarm_test_name, "the alarm test is on, until `call switch_alarm_test false` ends it"};
}

condition unexplained_malfunction() {
  return standard_conditions(flags<device_status>{}.set(device_status::malfunction), {}, false)
      .front();
}

void note_missing(safety_state& seen, const error& failure) {
  const bool answered = failure.code() == errc::refused || failure.code() == errc::malformed_reply;
  const bool knows_alarm = !hart::detail::hazards_in(seen).empty();
  if (failure.kind() == error_kind::cancelled || !(answered || knows_alarm)) throw error{failure};
  seen.alarms_unknown = fmt::format("A reply is missing: {}.", failure);
}

reading missing_reading(std::string name) { return {std::move(name), {}, variable_quality::bad}; }

void mark_as_poor(std::vector<reading>& values) {
  for (reading& each : values) {
    each.quality = std::min(each.quality.value_or(variable_quality::good), variable_quality::poor);
  }
}

task<status_report> finish_status(session& device, hart::detail::partial_status& parts,
                                  flags<device_status> status) {
  bool multidrop = false;
  if (status.has(device_status::loop_current_fixed)) {
    const auto loop = co_await lesser_read<read_loop_configuration>(device);
    multidrop = loop && !loop->loop_current_enabled;
  }
  for (condition& each : standard_conditions(status, {}, multidrop)) parts.add(std::move(each));
  if (parts.report.category() == health::failure) parts.report.alarms_incomplete = true;
  co_return parts.report;
}

}  // namespace hart::general_monitors::detail
