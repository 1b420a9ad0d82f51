#include <hart/model/help.hpp>

namespace hart {
namespace {

value help_on(const std::vector<field_info>& fields) {
  value::array all;
  for (const field_info& field : fields) all.push_back(to_value(field));
  return {std::move(all)};
}

}  // namespace

value to_value(const field_info& field) {
  value::array choices;
  for (const std::string& choice : field.choices) choices.push_back({choice});
  return {value::record{{"name", {field.name}},
                        {"type", {field.type}},
                        {"unit", detail::text_or_null(field.unit)},
                        {"summary", detail::text_or_null(field.summary)},
                        {"allowed", detail::text_or_null(field.allowed)},
                        {"choices", {std::move(choices)}},
                        {"optional", {field.optional}},
                        {"max_items", {static_cast<std::int64_t>(field.max_items)}}}};
}

value to_value(const any_command& known) {
  value::array responses;
  for (const auto& [code, meaning] : known.info.responses) {
    responses.push_back(
        {value::record{{"code", {std::int64_t{code}}}, {"meaning", {std::string{meaning}}}}});
  }
  return {value::record{{"number", {std::int64_t{known.info.number}}},
                        {"name", {std::string{known.info.name}}},
                        {"effect", {name_of(known.info.effect)}},
                        {"standard", {known.info.model == nullptr}},
                        {"summary", {std::string{known.info.summary}}},
                        {"request", help_on(known.request_fields())},
                        {"reply", help_on(known.reply_fields())},
                        {"responses", {std::move(responses)}}}};
}

value to_value(const any_procedure& known) {
  const double limit = std::chrono::duration<double>{known.info.time_limit}.count();
  return {value::record{{"name", {std::string{known.info.name}}},
                        {"summary", {std::string{known.info.summary}}},
                        {"time_limit", {limit}},
                        {"fields", help_on(known.fields)}}};
}

}  // namespace hart
