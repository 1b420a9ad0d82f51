#include <hart/commands/response_codes.hpp>
#include <hart/frame/encoder.hpp>
#include <hart/modbus/requests.hpp>

#include "cli/connection.hpp"
#include "cli/prompts.hpp"
#include "cli/replies.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

request typed_request(const invocation& given, unsigned lowest, unsigned highest) {
  if (given.words.empty())
    throw error{errc::invalid_value, "raw needs a command or function number"};
  const auto number = parse_number("that number", given.words.front(), lowest, highest);
  const auto hex = fmt::format("{}", fmt::join(given.words.begin() + 1, given.words.end(), " "));
  return {static_cast<std::uint16_t>(number), from_hex(hex)};
}

void print_raw(const invocation& given, value::record members) {
  if (given.json) {
    print(to_json({std::move(members)}));
  } else {
    print_record({std::move(members)});
  }
}

exit_code raw_modbus(const invocation& given) {
  constexpr unsigned last_reading_function = 4;
  request sent = typed_request(given, 1, 0x7F);
  const modbus::unit_address unit = unit_of(given, 0);
  modbus::encode_frame(unit, 1, sent.data);  // Throws if the data is too long for a frame.
  if (sent.command <= last_reading_function) sent.effect = effect::read;
  confirm(given, sent.effect,
          unit.number == 0 ? fmt::format("function {} on every unit", sent.command)
                           : fmt::format("function {} on unit {}", sent.command, unit));
  const reply received = connection{given}.link().transact(unit.number, sent);

  value::record members{{"command", {std::int64_t{sent.command}}}};
  add_modbus_status(members, received.response_code);
  members.push_back({"data", {to_hex(received.data)}});
  print_raw(given, std::move(members));
  if (const std::uint8_t code = received.response_code; code != 0) {
    throw error::refusal(
        code, fmt::format("unit {} refused function {} with exception {}: {}", unit, sent.command,
                          code, modbus::exception_meaning(code)));
  }
  return exit_code::done;
}

// The command in its plugin's words, and its consequence, as far as the data can be understood.
std::pair<std::string, std::string> raw_in_words(const any_command* known, const request& sent,
                                                 unsigned revision) {
  const std::string number = fmt::format("command {}", sent.command);
  if (known == nullptr) return {number, ""};
  const std::string named = fmt::format("{}, {}", number, known->info.name);
  try {
    return {with_values(named, known->decode_request(sent.data, revision).fields),
            known->consequence_of(sent.data, revision)};
  } catch (const error&) {
    return {named, "Its data does not fit that command."};
  }
}

exit_code run_raw(const invocation& given) {
  if (protocol_of(given) == protocol::modbus) return raw_modbus(given);
  request sent = typed_request(given, 0, 0xFFFF);
  encode_request({}, sent);  // Throws if the data is too long for a frame.
  connection loop{given};
  const device target = loop.identify();
  const any_command* known = target.plugin().find(sent.command);
  if (known != nullptr) sent.effect = known->effect_of(sent.data, target.identity().hart_revision);
  const auto [what, consequence] = raw_in_words(known, sent, target.identity().hart_revision);
  confirm(given, sent.effect, what, consequence);
  const reply received = target.transact(sent);

  value::record members{{"command", {std::int64_t{sent.command}}}};
  add_status(members, known, received.response_code, received.device_status);
  const any_command* by_type =
      plugins().for_type(target.identity().device_type)->find(sent.command);
  const bool secret = (known != nullptr && known->carries_password()) ||
                      (by_type != nullptr && by_type->carries_password());
  members.push_back({"data", secret ? value{} : value{to_hex(received.data)}});
  print_raw(given, std::move(members));
  if (const std::uint8_t code = received.response_code; is_refusal(code)) {
    throw error::refusal(code, fmt::format("the device refused command {} with code {}: {}",
                                           sent.command, code, meaning_of(known, code)));
  }
  return exit_code::done;
}

}  // namespace

verb raw_verb() {
  return {"raw", "Sends any command", run_raw,
          "The command's or Modbus function's number, then its data in hex"};
}

}  // namespace hart::cli
