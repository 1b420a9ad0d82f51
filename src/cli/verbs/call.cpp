#include "cli/connection.hpp"
#include "cli/prompts.hpp"
#include "cli/replies.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

// A Modbus register's read and write share its number: values choose the write.
const any_command& command_for(const plugin& owner, const invocation& given) {
  const any_command& named = owner.command_named(given.words.front());
  if (owner.model.protocol == protocol::hart || given.words.size() == 1 ||
      given.words.front() != std::to_string(named.info.number)) {
    return named;
  }
  for (const any_command& each : owner.commands) {
    if (each.info.number == named.info.number && !each.request_fields().empty()) return each;
  }
  throw error{errc::invalid_value, fmt::format("register {} ({}) takes no value: it is read-only",
                                               named.info.number, named.info.name)};
}

void check_early(const invocation& given, const arguments& typed) {
  const auto find = [&](const plugin& each) { return each.command_named(given.words.front()); };
  const auto prepare = [&](const plugin& each) -> intent {
    const any_command& known = command_for(each, given);
    const request sent = known.parse({typed.words, [](std::string_view) { return password{"0"}; }});
    return {sent.effect, known.info.name};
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

  connection loop{given};
  const device target = loop.identify();
  const any_command& known = command_for(target.plugin(), given);
  const unsigned revision = target.identity().hart_revision;
  const request sent = known.parse(typed, revision);
  const value asked = known.decode_request(sent.data, revision).fields;
  confirm(given, sent.effect, with_values(known.info.name, asked),
          known.consequence_of(sent.data, revision));
  const auto [fields, outcome] = target.run([&](session& talk) { return talk.call(known, sent); });

  if (outcome.response_code != 0)
    report(fmt::format("hartctl: warning {}: {}", outcome.response_code, outcome.warning));
  const bool shows_surplus = !outcome.surplus.empty() && !sent.secret;
  if (given.json) {
    value::record members{{"command", {std::int64_t{known.info.number}}},
                          {"name", {std::string{known.info.name}}}};
    if (target.identity().protocol == protocol::hart) {
      add_status(members, &known, outcome.response_code, outcome.device_status);
    } else {
      add_modbus_status(members, outcome.response_code);
    }
    members.push_back({"fields", fields});
    if (shows_surplus) members.push_back({"surplus", {to_hex(outcome.surplus)}});
    if (!sent.secret && !sent.data.empty()) members.push_back({"request", asked});
    print(to_json({std::move(members)}));
    return exit_code::done;
  }
  print_record(sent.secret ? fields : behind_choices(asked, fields));
  if (shows_surplus) print("surplus  " + to_hex(outcome.surplus, " "));
  if (std::get<value::record>(fields.data).empty()) print("done");
  return exit_code::done;
}

}  // namespace

verb call_verb() {
  return {"call", "Runs one typed command", run_call,
          "The command's name or number, then its values in wire order or as FIELD=VALUE"};
}

}  // namespace hart::cli
