#include "model/guard/sent_changes.hpp"

#include "model/plugins/changing_command.hpp"

namespace hart::detail {
namespace {

std::string name_of_change(const session& device, const request& sent) {
  if (const any_command* known = changing_command(device.plugin(), sent)) {
    return std::string{known->info.name};
  }
  if (device.identity().protocol == protocol::hart) return fmt::format("command {}", sent.command);
  const std::optional<unsigned> written = written_register(sent);
  return written ? fmt::format("register 0x{:04X}", *written)
                 : fmt::format("function {}", sent.command);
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
