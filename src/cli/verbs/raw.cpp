#include <hart/analysis/replies.hpp>

#include "cli/open_link.hpp"
#include "cli/prompts.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

request typed_request(const invocation& given, unsigned lowest, unsigned highest) {
  if (given.words.empty())
    throw error{errc::invalid_value, "raw needs a command or function number"};
  const auto number = parse_number("that number", given.words.front(), lowest, highest);
  const auto hex = fmt::format("{}", fmt::join(given.words.begin() + 1, given.words.end(), " "));
  return analysis::raw_request(protocol_of(given), static_cast<std::uint16_t>(number),
                               from_hex(hex));
}

exit_code show_raw(const invocation& given, const analysis::raw_outcome& outcome) {
  if (given.json) {
    print(to_json(outcome.record));
  } else {
    print_record(outcome.record);
  }
  if (outcome.refusal) throw error{*outcome.refusal};
  return exit_code::done;
}

exit_code raw_modbus(const invocation& given) {
  const request sent = typed_request(given, 1, 0x7F);
  const modbus::unit_address unit = unit_of(given, 0);
  confirm(given, sent.effect,
          unit.number == 0 ? fmt::format("function {} on every unit", sent.command)
                           : fmt::format("function {} on unit {}", sent.command, unit));
  const reply received = open_link{given}.link().transact(unit.number, sent);
  return show_raw(given, analysis::explain_reply(sent, received, unit));
}

exit_code run_raw(const invocation& given) {
  if (protocol_of(given) == protocol::modbus) return raw_modbus(given);
  const request typed = typed_request(given, 0, 0xFFFF);
  open_link loop{given};
  const device target = loop.identify();
  const prepared_call ready = prepare_raw(target.plugin(), typed, target.identity().hart_revision);
  std::string what = fmt::format("command {}", typed.command);
  if (ready.command) what += ", " + with_values(ready.command->info.name, ready.values);
  confirm(given, ready.sent.effect, what, ready.consequence);
  const reply received = target.transact(ready.sent);
  return show_raw(given, analysis::explain_reply(ready, received, target.identity(), plugins()));
}

}  // namespace

verb raw_verb() {
  return {"raw", "Sends any command", run_raw,
          "The command's or Modbus function's number, then its data in hex"};
}

}  // namespace hart::cli
