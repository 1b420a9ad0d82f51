#include <hart/plant/restore.hpp>

namespace hart::plant {
namespace {

value as_array(const std::vector<difference>& differences) {
  value::array all;
  for (const difference& each : differences) all.push_back(to_value(each));
  return {std::move(all)};
}

}  // namespace

value to_value(const std::vector<omission>& missing) {
  value::array all;
  for (const omission& each : missing)
    all.push_back({value::record{{"setting", {each.setting}}, {"reason", {each.reason}}}});
  return {std::move(all)};
}

value to_value(const comparison& found) {
  return {value::record{{"differences", as_array(found.differences)},
                        {"not_checked", to_value(found.not_checked)}}};
}

value to_value(const restore_plan& plan) {
  value::array left;
  for (const left_alone& each : plan.left) {
    std::get<value::record>(left.emplace_back(to_value(each.found)).data)
        .push_back({"include", each.kind ? value{name_of(*each.kind)} : value{}});
  }
  value::array warnings;
  for (const std::string& each : plan.warnings) warnings.push_back({each});
  if (!plan.objection.empty()) warnings.push_back({"This needs --during-alarm: " + plan.objection});
  return {value::record{{"changes", as_array(plan.changes)},
                        {"left_alone", {std::move(left)}},
                        {"not_checked", to_value(plan.not_checked)},
                        {"warnings", {std::move(warnings)}},
                        {"needs_during_alarm", {!plan.objection.empty()}}}};
}

}  // namespace hart::plant
