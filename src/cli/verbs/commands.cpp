#include <hart/model/help.hpp>

#include "cli/field_help.hpp"
#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

void print_details(const any_command& known) {
  print(fmt::format("{} {} ({}): {}", known.info.number, known.info.name, known.info.effect,
                    known.info.summary));
  std::vector<std::vector<std::string>> rows;
  for (const field_info& field : known.request_fields()) {
    rows.push_back({"request", usage_of(field), field.type, help_of(field)});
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
  const plugin& chosen = chosen_plugin(given);
  std::vector<any_command> commands =
      given.words.empty() ? chosen.commands : std::vector<any_command>{};
  for (const std::string& name : given.words) commands.push_back(chosen.command_named(name));
  if (given.json) {
    value::array all;
    for (const any_command& known : commands) all.push_back(to_value(known));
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
