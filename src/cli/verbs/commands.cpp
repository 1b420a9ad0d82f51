#include "cli/connection.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

value describe(const std::vector<field_info>& fields) {
  value::array all;
  for (const field_info& field : fields) {
    value::array choices;
    for (const std::string& choice : field.choices) choices.push_back({choice});
    all.push_back({value::record{{"name", {field.name}},
                                 {"type", {field.type}},
                                 {"unit", text_or_null(field.unit)},
                                 {"summary", text_or_null(field.summary)},
                                 {"allowed", text_or_null(field.allowed)},
                                 {"choices", {std::move(choices)}},
                                 {"optional", {field.optional}},
                                 {"max_items", {static_cast<std::int64_t>(field.max_items)}}}});
  }
  return {std::move(all)};
}

value describe(const any_command& known) {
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
                        {"request", describe(known.request_fields())},
                        {"reply", describe(known.reply_fields())},
                        {"responses", {std::move(responses)}}}};
}

std::string usage_of(const field_info& field) {
  return fmt::format(fmt::runtime(field.optional ? "[{}{}]" : "{}{}"), field.name,
                     field.max_items == 0 ? "" : "...");
}

void print_details(const any_command& known) {
  print(fmt::format("{} {} ({}): {}", known.info.number, known.info.name, known.info.effect,
                    known.info.summary));
  std::vector<std::vector<std::string>> rows;
  for (const field_info& field : known.request_fields()) {
    const char* joint = field.allowed.empty() || field.summary.empty() ? "" : "; ";
    rows.push_back({"request", usage_of(field), field.type, field.allowed + joint + field.summary});
  }
  for (const field_info& field : known.reply_fields())
    rows.push_back({"reply", usage_of(field), field.type, field.unit});
  for (const auto& [code, meaning] : known.info.responses)
    rows.push_back({"code", std::to_string(code), "", std::string{meaning}});
  print_table(rows, "  ");
}

void print_overview(const std::vector<any_command>& commands) {
  std::vector<std::vector<std::string>> rows;
  for (const any_command& known : commands) {
    std::string about{known.info.summary};
    for (const char* joint = ":"; const field_info& field : known.request_fields()) {
      about += fmt::format("{} {}", std::exchange(joint, ""), usage_of(field));
    }
    rows.push_back({fmt::format("{:3}", known.info.number), std::string{known.info.name},
                    name_of(known.info.effect), about});
  }
  print_table(rows);
}

exit_code run_commands(const invocation& given) {
  const bool ask_device = given.text("--link") && !given.text("--device");
  const plugin chosen = ask_device ? connection{given}.identify().plugin() : named_plugin(given);
  std::vector<any_command> commands =
      given.words.empty() ? chosen.commands : std::vector<any_command>{};
  for (const std::string& name : given.words) commands.push_back(chosen.command_named(name));
  if (given.json) {
    value::array all;
    for (const any_command& known : commands) all.push_back(describe(known));
    print(to_json({std::move(all)}));
  } else if (given.words.empty()) {
    print_overview(commands);
  } else {
    for (const any_command& known : commands) print_details(known);
  }
  return exit_code::done;
}

}  // namespace

verb commands_verb() {
  return {"commands", "Lists a device's commands with their fields", run_commands,
          "Names or numbers of commands to show in full"};
}

}  // namespace hart::cli
