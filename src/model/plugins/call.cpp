#include <hart/model/call.hpp>

namespace hart {
namespace {

const any_command& command_for(const plugin& owner, std::string_view word, bool has_values) {
  const any_command& named = owner.command_named(word);
  if (owner.model.protocol == protocol::hart || !has_values ||
      word != std::to_string(named.info.number)) {
    return named;
  }
  for (const any_command& each : owner.commands) {
    if (each.info.number == named.info.number && !each.request_fields().empty()) return each;
  }
  throw error{errc::invalid_value, fmt::format("register {} ({}) takes no value: it is read-only",
                                               named.info.number, named.info.name)};
}

prepared_call understood(const any_command& known, const request& sent, unsigned revision) {
  value values = known.decode_request(sent.data, revision).fields;
  std::string consequence = known.consequence_of(sent.data, revision);
  return {sent, known, std::move(values), std::move(consequence)};
}

}  // namespace

prepared_call prepare_call(const plugin& owner, std::string_view name_or_number,
                           const arguments& typed, unsigned revision) {
  const any_command& known = command_for(owner, name_or_number, !typed.words.empty());
  return understood(known, known.parse(typed, revision), revision);
}

prepared_call prepare_raw(const plugin& owner, request sent, unsigned revision) {
  // On Modbus a request's number is a function, but a command's is a register.
  const any_command* known =
      owner.model.protocol == protocol::hart ? owner.find(sent.command) : nullptr;
  if (known == nullptr) return {std::move(sent)};
  sent.effect = known->effect_of(sent.data, revision);
  try {
    return understood(*known, sent, revision);
  } catch (const error&) {
    return {.sent = sent, .command = *known, .consequence = "Its data does not fit that command."};
  }
}

}  // namespace hart
