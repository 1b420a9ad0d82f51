#include "plant/differences.hpp"

#include <cmath>

namespace hart::plant {
namespace {

std::optional<double> real_in(const value& stored) {
  if (const auto* single = std::get_if<float>(&stored.data)) return *single;
  if (const auto* wide = std::get_if<double>(&stored.data)) return *wide;
  return std::nullopt;
}

bool is_same_value(const value& older, const value& newer) {
  constexpr double tolerance = 2e-6;
  const auto left = real_in(older);
  const auto right = real_in(newer);
  if (left && right && std::isfinite(*left - *right))
    return std::abs(*left - *right) <= tolerance * std::abs(*left);
  return hart::to_json(older) == hart::to_json(newer);
}

// A number with no unit of its own is in the `unit` that stands beside it.
value member_of(const value& record, const std::string& name) {
  const value* found = record.find(name);
  value member = found == nullptr ? value{} : *found;
  const value* unit = record.find("unit");
  const auto* symbol = unit == nullptr ? nullptr : std::get_if<std::string>(&unit->data);
  if (symbol != nullptr && member.unit.empty() && real_in(member)) member.unit = *symbol;
  return member;
}

void add_differences(const difference& pair, std::vector<difference>& found) {
  const auto inside = [&pair](const std::string& part) {
    return pair.field.empty() ? part : pair.field + '.' + part;
  };
  const auto* old_members = std::get_if<value::record>(&pair.old_value.data);
  const auto* new_members = std::get_if<value::record>(&pair.new_value.data);
  const auto* old_items = std::get_if<value::array>(&pair.old_value.data);
  const auto* new_items = std::get_if<value::array>(&pair.new_value.data);
  if (old_members != nullptr && new_members != nullptr) {
    value::record all = *old_members;
    std::ranges::copy_if(*new_members, std::back_inserter(all), [&](const named_value& each) {
      return pair.old_value.find(each.name) == nullptr;
    });
    for (const named_value& each : all) {
      add_differences({pair.setting, inside(each.name), member_of(pair.old_value, each.name),
                       member_of(pair.new_value, each.name)},
                      found);
    }
  } else if (old_items != nullptr && new_items != nullptr &&
             old_items->size() == new_items->size() && !old_items->empty() &&
             (std::holds_alternative<value::record>(old_items->front().data) ||
              real_in(old_items->front()))) {
    for (std::size_t at = 0; at < old_items->size(); ++at) {
      add_differences(
          {pair.setting, inside(std::to_string(at)), (*old_items)[at], (*new_items)[at]}, found);
    }
  } else if (!is_same_value(pair.old_value, pair.new_value)) {
    found.push_back(pair);
  }
}

std::string reason_for_lack(const backup& lacking, const std::string& name) {
  const auto listed = std::ranges::find(lacking.not_read, name, &omission::setting);
  return listed == lacking.not_read.end() ? "it is not in the file" : listed->reason;
}

}  // namespace

const value* detail::find_setting(const backup& saved, std::string_view name) {
  const auto found = std::ranges::find(saved.settings, name, &named_value::name);
  return found == saved.settings.end() ? nullptr : &found->value;
}

std::vector<difference> detail::differences_in(const std::string& setting, const value& older,
                                               const value& newer) {
  std::vector<difference> found;
  add_differences({setting, {}, older, newer}, found);
  return found;
}

value detail::keeping_gaps(value wanted, const value& present) {
  if (std::holds_alternative<std::monostate>(wanted.data)) return present;
  if (auto* members = std::get_if<value::record>(&wanted.data)) {
    for (auto& [name, member] : *members) {
      if (const value* held = present.find(name)) member = keeping_gaps(std::move(member), *held);
    }
  }
  auto* items = std::get_if<value::array>(&wanted.data);
  const auto* held = std::get_if<value::array>(&present.data);
  if (items == nullptr || held == nullptr) return wanted;
  for (std::size_t at = 0; at < std::min(items->size(), held->size()); ++at) {
    (*items)[at] = keeping_gaps(std::move((*items)[at]), (*held)[at]);
  }
  return wanted;
}

std::string detail::path_of(const difference& found) {
  return found.field.empty() ? found.setting : found.setting + '.' + found.field;
}

comparison compare(const backup& older, const backup& newer) {
  if (older.identity.device_type != newer.identity.device_type ||
      older.plugin->model.name != newer.plugin->model.name) {
    throw error{errc::wrong_device,
                fmt::format("these are different types of device: {} (0x{:04X}) and {} (0x{:04X})",
                            older.plugin->model.name, older.identity.device_type,
                            newer.plugin->model.name, newer.identity.device_type)};
  }
  comparison found;
  for (const setting& each : older.plugin->settings) {
    const value* old_value = detail::find_setting(older, each.name);
    const value* new_value = detail::find_setting(newer, each.name);
    if (old_value == nullptr || new_value == nullptr) {
      found.not_checked.push_back(
          {each.name, reason_for_lack(old_value == nullptr ? older : newer, each.name)});
    } else {
      add_differences({each.name, {}, *old_value, *new_value}, found.differences);
    }
  }
  return found;
}

value to_value(const difference& found) {
  return {value::record{{"setting", {found.setting}},
                        {"field", hart::detail::text_or_null(found.field)},
                        {"old", found.old_value},
                        {"new", found.new_value},
                        {"old_unit", hart::detail::text_or_null(found.old_value.unit)},
                        {"new_unit", hart::detail::text_or_null(found.new_value.unit)}}};
}

std::string to_string(const difference& found) {
  const auto shown = [](const value& side) {
    return std::holds_alternative<std::string>(side.data) ? hart::to_json(side)
                                                          : hart::to_string(side);
  };
  return fmt::format("{}: {} -> {}", detail::path_of(found), shown(found.old_value),
                     shown(found.new_value));
}

std::string to_string(const comparison& shown) {
  return fmt::to_string(fmt::join(shown.differences, "; "));
}

}  // namespace hart::plant
