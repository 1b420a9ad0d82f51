#include "model/plugins/changing_command.hpp"

namespace hart::detail {

std::optional<unsigned> written_register(const request& sent) {
  constexpr unsigned write_single_register = 6;
  if (sent.command != write_single_register || sent.data.size() != 4) return std::nullopt;
  return sent.data[0] * 256U + sent.data[1];
}

const any_command* changing_command(const plugin& owner, const request& sent) {
  if (owner.model.protocol == protocol::hart) return owner.find(sent.command);
  const std::optional<unsigned> written = written_register(sent);
  const any_command* found = nullptr;
  for (const any_command& each : owner.commands) {
    const command_info& known = each.info;
    if (written && known.effect != effect::read && *written >= known.number &&
        *written < known.number + unsigned{known.registers}) {
      found = &each;
    }
  }
  return found;
}

}  // namespace hart::detail
