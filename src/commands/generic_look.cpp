#include <hart/commands/universal.hpp>

#include "commands/generic_reports.hpp"
#include "model/guard/safety.hpp"

namespace hart::detail {
namespace {

// The conditions for which the generic status calls its alarms incomplete, though it was all read.
std::vector<condition> not_understood(const status_report& status) {
  std::vector<condition> found;
  for (const char* name :
       {"plugin_missing", "device_specific_status", "variable_simulated", "status_simulated"}) {
    const auto named = std::ranges::find(status.conditions, name, &condition::name);
    if (named != status.conditions.end()) found.push_back(*named);
  }
  return found;
}

task<> note_fixed_current(session& device, const status_report& status, safety_state& seen) {
  bool fixed = status.has(name_of(device_status::loop_current_fixed));
  // A plugin's own status need not name the flag.
  if (!fixed && device.plugin().model.type != 0 && !status.has("loop_current_parked")) {
    const auto output = co_await device.unless_refused(read_loop_current{});
    fixed =
        output && device.identity().address.value_or(0) == 0 &&
        flags<device_status>{output->outcome.device_status}.has(device_status::loop_current_fixed);
  }
  if (!fixed) co_return;
  bool for_a_test = true;
  if (const auto& ask = device.plugin().holds_test_current) for_a_test = co_await ask(device);
  seen.held.push_back(for_a_test ? fixed_test_current()
                                 : held_output{"held_current", "the loop current is held", false});
}

}  // namespace

held_output fixed_test_current() {
  return {held_output::test_current,
          "the loop current is fixed, until `call fix_loop_current 0` releases it"};
}

task<safety_state> generic_look(session& device, const safety_state* before) {
  status_report status = co_await device.plugin().status(device);
  const auto alert = std::ranges::find(status.alarms, name_of(extended_status::variable_alert),
                                       &process_alarm::name);
  const std::vector<condition> doubts = not_understood(status);
  const bool is_unclear =
      alert != status.alarms.end() || !doubts.empty() || status.category() == health::failure ||
      (before == nullptr && status.has(name_of(device_status::loop_current_fixed)));

  bool is_detector = before == nullptr || before->is_detector;
  // The status has asked already, and each further request leaves its alarms a little older.
  const bool is_settled =
      status.category() == health::failure && status.alarms_incomplete && doubts.empty();
  if (is_unclear && is_detector && !is_settled) is_detector = co_await may_be_a_detector(device);
  if (!is_detector && alert != status.alarms.end()) alert->gas_or_flame = false;

  safety_state seen = safety_from(status);
  const bool was_read =
      !status.has("additional_status_unknown") && !status.has("extended_status_unknown");
  if (is_detector && !doubts.empty()) seen.alarms_unknown = in_words(doubts);
  if (!is_detector) {
    if (!seen.blind.empty()) seen.cautions.push_back(in_words(std::exchange(seen.blind, {})));
    for (const condition& each : doubts) seen.cautions.push_back(each.description);
    if (was_read && !doubts.empty()) seen.alarms_unknown.clear();
    // A plugin with a status of its own may know of gas alarms, whatever the unit.
    seen.is_detector = device.plugin().model.type != 0;
  }
  co_await note_fixed_current(device, status, seen);
  // A device may call a test current a function check. If that test is another's, it stops ours.
  if (seen.holds(held_output::test_current) &&
      status.has(name_of(extended_status::function_check)) && was_read && doubts.empty()) {
    seen.alarms_unknown.clear();
  }
  co_return seen;
}

}  // namespace hart::detail
