#include <hart/model/setting.hpp>

namespace hart::detail {
namespace {

std::optional<std::string> sole_field(message_ref fields) {
  const std::vector<field_info> all = list_fields(fields);
  const value shown = show_fields(fields, 0);
  if (all.size() != 1 || shown.find(all[0].name) == nullptr ||
      std::get<value::record>(shown.data).size() != 1) {
    return std::nullopt;
  }
  return all[0].name;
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
