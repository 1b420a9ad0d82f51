#include "modbus/audit_intent.hpp"

#include <boost/endian/conversion.hpp>

namespace hart::modbus::detail {

audit_intent intent_of(const exchange& wanted, std::string link, const plugin* bound) {
  const request& sent = wanted.request;
  audit_intent intent{std::move(link),
                      bound == nullptr ? "" : std::string{bound->model.name},
                      to_string(wanted.unit),
                      sent.command,
                      {},
                      sent.effect,
                      {to_hex(sent.data)}};
  if (bound == nullptr || sent.command != static_cast<unsigned>(function::write_register) ||
      sent.data.size() != 4)
    return intent;
  // A command of several registers writes them singly, so each has its line and stays in hex.
  const unsigned written = boost::endian::load_big_u16(sent.data.data());
  for (const any_command& each : bound->commands) {
    if (each.info.effect == effect::read || written < each.info.number ||
        written >= each.info.number + unsigned{each.info.registers})
      continue;
    intent.name = each.info.name;
    if (each.info.registers == 1)
      intent.values = each.decode_request(byte_view{sent.data}.subspan(2)).fields;
  }
  return intent;
}

}  // namespace hart::modbus::detail
