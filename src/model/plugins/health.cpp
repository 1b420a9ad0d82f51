#include <hart/model/health.hpp>

namespace hart {

health status_report::category() const noexcept {
  health worst = health::good;
  for (const condition& each : conditions) worst = std::max(worst, each.category);
  return worst;
}

bool status_report::has(std::string_view condition_name) const noexcept {
  return std::ranges::count(conditions, condition_name, &condition::name) != 0;
}

std::string status_report::alarm_names() const {
  if (alarms.empty()) return alarms_incomplete ? "unknown" : "none";
  std::string names;
  for (const process_alarm& each : alarms) names += (names.empty() ? "" : ", ") + each.name;
  return names;
}

value to_value(const status_report& report) {
  value::array conditions;
  for (const condition& each : report.conditions) {
    conditions.push_back({value::record{{"name", {each.name}},
                                        {"category", {name_of(each.category)}},
                                        {"description", {each.description}},
                                        {"advice", {each.advice}}}});
  }
  value::array alarms;
  for (const process_alarm& each : report.alarms) {
    alarms.push_back({value::record{{"name", {each.name}}, {"description", {each.description}}}});
  }
  return {value::record{{"health", {name_of(report.category())}},
                        {"conditions", {std::move(conditions)}},
                        {"alarms", {std::move(alarms)}},
                        {"alarms_incomplete", {report.alarms_incomplete}}}};
}

std::string to_string(const status_report& report) {
  const auto names = [](const auto& items, std::string_view before, std::string_view after) {
    std::string all;
    for (const auto& each : items)
      all += fmt::format("{}{}", all.empty() ? before : ", ", each.name);
    return all.empty() ? all : printable(all) + std::string{after};
  };
  // Programs compare this line, so it is left alone where its category already warns the reader.
  const bool could_mislead = !report.alarms.empty() || report.has("plugin_missing") ||
                             report.category() < health::out_of_specification;
  const char* const doubt = report.alarms.empty() ? "; alarms unknown" : "; other alarms unknown";
  return name_of(report.category()) + names(report.conditions, " (", ")") +
         names(report.alarms, "; alarm: ", "") +
         (report.alarms_incomplete && could_mislead ? doubt : "");
}

}  // namespace hart
