#include <hart/analysis/replies.hpp>

#include "cli/open_link.hpp"
#include "cli/prompts.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

void check_early(const invocation& given, const arguments& typed) {
  const auto find = [&](const plugin& each) { return each.command_named(given.words.front()); };
  const auto prepare = [&](const plugin& each) -> intent {
    const arguments unasked{typed.words, [](std::string_view) { return password{"0"}; }};
    const prepared_call ready = prepare_call(each, given.words.front(), unasked);
    return {ready.sent.effect, ready.command.value().info.name};
  };
  check_with_any_plugin(given, prepare, find);
}

// A reply need not repeat the choice that it answers, such as which alarm.
value behind_choices(const value& asked, const value& answered) {
  const auto& replied = std::get<value::record>(answered.data);
  value::record all;
  for (const named_value& each : std::get<value::record>(asked.data)) {
    if (!replied.empty() && std::holds_alternative<std::string>(each.value.data) &&
        answered.find(each.name) == nullptr) {
      all.push_back(each);
    }
  }
  all.insert(all.end(), replied.begin(), replied.end());
  return {std::move(all)};
}

exit_code run_call(const invocation& given) {
  if (given.words.empty())
    throw error{errc::invalid_value, "call needs a command: see `hartctl commands`"};
  const arguments typed{{given.words.begin() + 1, given.words.end()}, ask_password};
  check_early(given, typed);

  open_link loop{given};
  const device target = loop.identify();
  const prepared_call ready =
      prepare_call(target.plugin(), given.words.front(), typed, target.identity().hart_revision);
  const any_command& known = ready.command.value();
  confirm(given, ready.sent.effect, with_values(known.info.name, ready.values), ready.consequence);
  const call_result answer =
      target.run([&](session& talk) { return talk.call(known, ready.sent); });

  const auto& [fields, outcome] = answer;
  if (outcome.response_code != 0)
    report(fmt::format("hartctl: warning {}: {}", outcome.response_code, outcome.warning));
  if (given.json) {
    print(to_json(analysis::explain_result(ready, answer, target.identity())));
    return exit_code::done;
  }
  print_record(ready.sent.secret ? fields : behind_choices(ready.values, fields));
  if (!outcome.surplus.empty() && !ready.sent.secret)
    print("surplus  " + to_hex(outcome.surplus, " "));
  if (std::get<value::record>(fields.data).empty()) print("done");
  return exit_code::done;
}

}  // namespace

verb call_verb() {
  return {"call", "Runs one typed command", run_call,
          "The command's name or number, then its values in wire order or as FIELD=VALUE"};
}

}  // namespace hart::cli
