#include "plant/monitor/alarm_memory.hpp"

namespace hart::plant::detail {

std::string alarm_memory::review(status_report& status) {
  const auto is_gone = [&status](const std::string& name) {
    return std::ranges::count(status.alarms, name, &process_alarm::name) == 0;
  };
  // A device that has failed cannot vouch for the end of an alarm, whatever its plugin says.
  if (status.category() == health::failure && std::ranges::any_of(uncleared_, is_gone)) {
    status.alarms_incomplete = true;
  }
  for (const process_alarm& each : status.alarms) uncleared_.insert(each.name);
  if (status.has("latched_state_unknown")) {
    latched_.insert(uncleared_.begin(), uncleared_.end());
  } else if (!status.alarms_incomplete) {
    latched_.clear();
  }
  if (!status.alarms_incomplete) std::erase_if(uncleared_, is_gone);

  std::vector<std::string> words;
  if (!status.alarms.empty()) words.push_back(status.alarm_names());
  if (status.alarms_incomplete) words.emplace_back("unknown");
  std::vector<std::string> relays;
  std::ranges::copy_if(latched_, std::back_inserter(relays),
                       [this](const std::string& name) { return !uncleared_.contains(name); });
  if (!relays.empty()) {
    const std::string names = fmt::to_string(fmt::join(relays, ", "));
    words.push_back(fmt::format("relay may still be latched ({})", names));
    status.conditions.push_back(
        {maybe_latched, health::good,
         fmt::format("An earlier alarm's relay may still be latched ({}).", names),
         "Look at the relay, and reset it once the area is safe."});
  }
  return words.empty() ? "none" : fmt::to_string(fmt::join(words, ", "));
}

}  // namespace hart::plant::detail
