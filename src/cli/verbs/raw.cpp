#include <hart/commands/response_codes.hpp>
#include <hart/frame/encoder.hpp>

#include "cli/connection.hpp"
#include "cli/prompts.hpp"
#include "cli/replies.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

request typed_request(const invocation& given) {
  if (given.words.empty()) throw error{errc::invalid_value, "raw needs a command number"};
  const auto number = parse_number("the command number", given.words.front(), 0, 0xFFFF);
  const auto hex = fmt::format("{}", fmt::join(given.words.begin() + 1, given.words.end(), " "));
  request sent{static_cast<std::uint16_t>(number), from_hex(hex)};
  encode_request({}, sent);  // Throws if the data is too long for a frame.
  return sent;
}

exit_code run_raw(const invocation& given) {
  request sent = typed_request(given);
  connection loop{given};
  const device target = loop.identify();
  const any_command* known = target.plugin().find(sent.command);
  if (known != nullptr) sent.effect = known->effect_of(sent.data, target.identity().revision);
  confirm(given, sent.effect, fmt::format("command {}", sent.command));
  const reply received = target.transact(sent);

  value::record members{{"command", {std::int64_t{sent.command}}}};
  add_status(members, known, received.response_code, received.device_status);
  const any_command* by_type = plugins().for_type(target.identity().type)->find(sent.command);
  const bool secret = (known != nullptr && known->carries_password()) ||
 (by_type != nullptr && by_type->carries_password());
  members.push_back({"data", secret ? value{} : value{to_hex(received.data)}});
  if (given.json) {
    print(to_json({std::move(members)}));
  } else {
    print_record({std::move(members)});
  }
  if (const std::uint8_t code = received.response_code; is_refusal(code)) {
    throw error::refusal(code, fmt::format("the device refused command {} with code {}: {}",
                                           sent.command, code, meaning_of(known, code)));
  }
  return exit_code::done;
}

}  // namespace

verb raw_verb() {
  return {"raw", "Sends any command", run_raw, "The command's number, then its data in hex"};
}

}  // namespace hart::cli
