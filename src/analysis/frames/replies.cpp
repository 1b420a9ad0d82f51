#include <hart/analysis/replies.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/frame/encoder.hpp>

#include "analysis/frames/status.hpp"

namespace hart::analysis {

value explain_result(const prepared_call& call, const call_result& outcome,
                     const device_identity& device) {
  if (!call.command) throw error{errc::invalid_value, "a raw request has a reply, not a result"};
  const reply_status& status = outcome.outcome;
  value::record members{{"command", {std::int64_t{call.command->info.number}}},
                        {"name", {std::string{call.command->info.name}}}};
  if (device.protocol == protocol::hart) {
    add_status(members, &*call.command, status.response_code, status.device_status);
  } else {
    add_modbus_status(members, status.response_code);
  }
  members.push_back({"fields", outcome.fields});
  if (call.sent.secret) return {std::move(members)};
  if (!status.surplus.empty()) members.push_back({"surplus", {to_hex(status.surplus)}});
  if (!call.sent.data.empty()) members.push_back({"request", call.values});
  return {std::move(members)};
}

request raw_request(protocol spoken, std::uint16_t number, bytes data) {
  constexpr unsigned last_reading_function = 4;
  constexpr unsigned last_function = 0x7F;
  request sent{number, std::move(data)};
  // Each encoder throws if the data is too long for a frame.
  if (spoken == protocol::hart) {
    encode_request({}, sent);
    return sent;
  }
  if (number == 0 || number > last_function) {
    throw error{errc::invalid_value,
                fmt::format("a function cannot be {}; allowed: 1 to {}", number, last_function)};
  }
  modbus::encode_frame({}, static_cast<std::uint8_t>(number), sent.data);
  if (number <= last_reading_function) sent.effect = effect::read;
  return sent;
}

raw_outcome explain_reply(const prepared_call& call, const reply& received,
                          const device_identity& device, const registry& plugins) {
  const std::uint16_t number = call.sent.command;
  const std::uint8_t code = received.response_code;
  const any_command* known = call.command ? &*call.command : nullptr;
  const auto of_type = plugins.for_type(device.device_type);
  const any_command* by_type = of_type ? of_type->find(number) : nullptr;
  const bool secret = call.sent.secret || (known != nullptr && known->carries_password()) ||
                      (by_type != nullptr && by_type->carries_password());

  value::record members{{"command", {std::int64_t{number}}}};
  add_status(members, known, code, received.device_status);
  members.push_back({"data", secret ? value{} : value{to_hex(received.data)}});
  if (!is_refusal(code)) return {{std::move(members)}};
  return {{std::move(members)},
          error::refusal(code, fmt::format("the device refused command {} with code {}: {}", number,
                                           code, meaning_of(known, code)))};
}

raw_outcome explain_reply(const request& sent, const reply& received, modbus::unit_address unit) {
  const std::uint8_t code = received.response_code;
  value::record members{{"command", {std::int64_t{sent.command}}}};
  add_modbus_status(members, code);
  members.push_back({"data", {to_hex(received.data)}});
  if (code == 0) return {{std::move(members)}};
  return {
      {std::move(members)},
      error::refusal(code, fmt::format("unit {} refused function {} with exception {}: {}", unit,
                                       sent.command, code, modbus::exception_meaning(code)))};
}

}  // namespace hart::analysis
