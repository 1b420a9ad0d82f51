#include <hart/model/help.hpp>

#include "cli/field_help.hpp"
#include "cli/open_link.hpp"
#include "cli/prompts.hpp"
#include "cli/terminal_attendant.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

void list_procedures(const invocation& given) {
  value::array all;
  for (const any_procedure& known : chosen_plugin(given).procedures) {
    all.push_back(to_value(known));
    if (given.json) continue;
    print(fmt::format("{}: {}", known.info.name, known.info.summary));
    std::vector<std::vector<std::string>> rows;
    rows.reserve(known.fields.size());
    for (const field_info& field : known.fields)
      rows.push_back({usage_of(field), field.type, help_of(field)});
    print_table(rows, "  ");
  }
  if (given.json) print(to_json({std::move(all)}));
}

// The guard warns too, but only once the user has agreed.
void show_warnings(const device& target) {
  const auto seen = target.try_run([](session& talk) { return talk.safety(); });
  if (seen.error().code() == errc::cancelled) seen.value();
  const std::string unknown = seen ? seen->alarms_unknown : seen.error().what();
  if (!unknown.empty()) report("Warning: The alarms are unknown. " + printable(unknown));
  if (!seen) return;
  for (const std::string& each : seen->warnings()) report("Warning: " + printable(each));
}

exit_code run_procedure(const invocation& given) {
  if (given.words.empty()) {
    list_procedures(given);
    return exit_code::done;
  }
  const std::string& name = given.words.front();
  const arguments typed{{given.words.begin() + 1, given.words.end()}, ask_password};
  const auto limit = given.seconds("--time-limit");
  // Each at most once, since preparing may read a file that is a pipe.
  std::map<std::string_view, result<prepared_procedure>> prepared;
  const auto prepare_for = [&](const plugin& owner) -> const prepared_procedure& {
    if (!prepared.contains(owner.model.name)) {
      try {
        prepared.emplace(owner.model.name, owner.procedure_named(name).prepare(typed));
      } catch (const error& fault) {
        prepared.emplace(owner.model.name, fault);
      }
    }
    return prepared.at(owner.model.name).value();
  };
  check_with_any_plugin(
      given, [&](const plugin& each) { return intent{prepare_for(each).effect, name}; },
      [&](const plugin& each) { std::ignore = each.procedure_named(name); });

  open_link loop{given};
  const device target = loop.identify();
  const prepared_procedure& ready = prepare_for(target.plugin());
  check_permitted(given, ready.effect, name);
  if (!given.yes && ready.effect != effect::read) show_warnings(target);
  confirm(given, ready.effect, with_values(name, ready.values), ready.consequence);
  const value outcome = [&] {
    terminal_attendant staff{loop.clock(), !given.trace, [&loop] { loop.interrupt(); }};
    return target.run([&](session& talk) { return ready.run(talk, staff, limit); });
  }();

  if (given.json) {
    print(to_json(outcome));
  } else if (ready.as_text) {
    print_document(ready.as_text(outcome));
  } else {
    print_record(outcome);
    if (std::get<value::record>(outcome.data).empty()) print("done");
  }
  return exit_code::done;
}

}  // namespace

verb run_verb() {
  return {
      "run",
      "Runs a guided procedure; with no name, lists them",
      run_procedure,
      "The procedure's name, then its values in order or as FIELD=VALUE",
      {{"--time-limit", "SECONDS", "In place of the procedure's own; cleaning up comes on top"}}};
}

}  // namespace hart::cli
