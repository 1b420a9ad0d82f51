#include "model/guard/sent_changes.hpp"

namespace hart::detail {
namespace {

std::string name_of_change(const session& device, const request& sent) {
  const bool is_modbus = device.identity().protocol == protocol::modbus;
  if (is_modbus && sent.data.size() < 2) return fmt::format("function {}", sent.command);
  const unsigned number = is_modbus ? sent.data[0] * 256U + sent.data[1] : sent.command;
  for (const any_command& each : device.plugin().commands) {
    const command_info& known = each.info;
    const unsigned count = is_modbus ? known.registers : 1;
    if (known.effect != effect::read && number >= known.number && number < known.number + count) {
      return std::string{known.name};
    }
  }
  return is_modbus ? fmt::format("register 0x{:04X}", number) : fmt::format("command {}", number);
}

}  // namespace

void sent_changes::note(const session& device, const request& sent, const result<reply>& outcome) {
  if (outcome.error().kind() == error_kind::bad_input) return;
  std::string name = name_of_change(device, sent);
  if (outcome.has_error()) {
    name += " (no answer)";
  } else if (outcome->response_code != 0) {
    name += fmt::format(" (answered with code {})", outcome->response_code);
  }
  if (std::ranges::count(names_, name) == 0) names_.push_back(std::move(name));
}

}  // namespace hart::detail
