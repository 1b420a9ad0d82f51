#include "cli/field_help.hpp"

namespace hart::cli {

value describe_fields(const std::vector<field_info>& fields) {
  value::array all;
  for (const field_info& field : fields) {
    value::array choices;
    for (const std::string& choice : field.choices) choices.push_back({choice});
    all.push_back({value::record{{"name", {field.name}},
                                 {"type", {field.type}},
                                 {"unit", hart::detail::text_or_null(field.unit)},
                                 {"summary", hart::detail::text_or_null(field.summary)},
                                 {"allowed", hart::detail::text_or_null(field.allowed)},
                                 {"choices", {std::move(choices)}},
                                 {"optional", {field.optional}},
                                 {"max_items", {static_cast<std::int64_t>(field.max_items)}}}});
  }
  return {std::move(all)};
}

std::string usage_of(const field_info& field) {
  return fmt::format(fmt::runtime(field.optional ? "[{}{}]" : "{}{}"), field.name,
                     field.max_items == 0 ? "" : "...");
}

std::string help_of(const field_info& field) {
  return field.allowed + (field.allowed.empty() || field.summary.empty() ? "" : "; ") +
         field.summary;
}

}  // namespace hart::cli
