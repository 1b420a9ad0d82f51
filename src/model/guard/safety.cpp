#include "model/guard/safety.hpp"

#include <hart/model/session.hpp>

#include "model/guard/alarm_judge.hpp"

namespace hart {

bool safety_state::holds(std::string_view name) const noexcept {
  return std::ranges::count(held, name, &held_output::name) != 0;
}

std::vector<std::string> safety_state::warnings() const {
  std::vector<std::string> all = detail::hazard_warnings(detail::hazards_in(*this));
  std::ranges::move(detail::lesser_warnings(*this), std::back_inserter(all));
  return all;
}

task<safety_state> session::safety(const safety_state* before) {
  if (plugin().look) co_return co_await plugin().look(*this, before);
  const status_report status = co_await plugin().status(*this);
  co_return detail::safety_from(status);
}

safety_state detail::safety_from(const status_report& status) {
  safety_state seen{.alarms = status.alarms};
  std::vector<condition> doubts;
  for (const condition& each : status.conditions) {
    if (each.category == health::failure) seen.blind.push_back(each);
    if (each.category >= health::out_of_specification) doubts.push_back(each);
  }
  if (status.alarms_incomplete && seen.blind.empty()) {
    seen.alarms_unknown = doubts.empty() ? "The status is incomplete." : in_words(doubts);
  }
  return seen;
}

std::vector<std::string> detail::hazard_warnings(const std::vector<process_alarm>& hazards) {
  std::vector<std::string> all;
  all.reserve(hazards.size());
  for (const process_alarm& each : hazards) {
    all.push_back(fmt::format("A flame or gas alarm is on ({}).", in_words(each)));
  }
  return all;
}

std::vector<std::string> detail::lesser_warnings(const safety_state& seen) {
  std::vector<std::string> all;
  for (const process_alarm& each : seen.alarms) {
    if (!each.gas_or_flame) all.push_back(fmt::format("An alarm is on ({}).", in_words(each)));
  }
  if (seen.controller_in_automatic) {
    all.emplace_back("The controller is in automatic, and will act on any change.");
  }
  all.insert(all.end(), seen.cautions.begin(), seen.cautions.end());
  return all;
}

std::string detail::in_words(const process_alarm& alarm) {
  std::string_view words = alarm.description;
  if (words.ends_with('.')) words.remove_suffix(1);
  return fmt::format("{}: {}", alarm.name, words);
}

std::string detail::in_words(const std::vector<condition>& conditions) {
  std::string words;
  for (const condition& each : conditions) {
    words += fmt::format("{}{}{}", words.empty() ? "" : " ", each.description,
                         each.description.ends_with('.') ? "" : ".");
  }
  return words;
}

}  // namespace hart
