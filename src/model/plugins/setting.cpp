#include <hart/model/setting.hpp>

namespace hart::detail {
namespace {

std::optional<std::string> sole_field(message_ref fields) {
  const value shown = show_fields(fields, 0);
  const auto& members = std::get<value::record>(shown.data);
  if (members.size() != 1) return std::nullopt;
  const std::string& name = members.front().name;
  for (const field_info& each : list_fields(fields)) {
    if (each.name != name && !each.name.starts_with(name + '.')) return std::nullopt;
  }
  return name;
}

}  // namespace

value stored_form(message_ref fields) {
  value shown = show_fields(fields, 0);
  const auto sole = sole_field(fields);
  return sole ? *shown.find(*sole) : shown;
}

void load_stored(message_ref fields, const value& stored) {
  const auto sole = sole_field(fields);
  load_fields(fields, sole ? value{value::record{{*sole, stored}}} : stored, 0);
}

}  // namespace hart::detail
