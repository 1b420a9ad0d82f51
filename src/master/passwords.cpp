#include "master/passwords.hpp"

#include "master/forwarding.hpp"

namespace hart::detail {

password_filter::password_filter(const registry& plugins) {
  // These provision HART-IP's keys and passwords.
  add(541);
  add(542);
  for (const auto& known : plugins.all()) {
    const auto type = static_cast<std::uint16_t>(known->model.type & 0x3FFFU);
    for (const any_command& each : known->commands) {
      if (each.carries_password()) secrets_.push_back({type, each.info.number});
    }
  }
}

void password_filter::add(std::uint16_t command) {
  const secret_command added{0, command};
  if (std::find(secrets_.begin(), secrets_.end(), added) == secrets_.end())
    secrets_.push_back(added);
}

bool password_filter::is_secret(const frame_candidate& heard) const {
  const auto claimed = heard.claimed();
  if (!claimed) return false;
  if (const bytes inner = forwarded_in(*claimed); !inner.empty() && is_secret(inspect_frame(inner)))
    return true;
  const address where = claimed->address();
  const auto* id = std::get_if<unique_id>(&where);
  const bool damaged = heard.fault != frame_fault::none;
  // A false start may cover a whole frame of any device.
  const bool covers_a_frame =
      damaged && std::search_n(heard.raw.begin(), heard.raw.end(), 2, 0xFF) != heard.raw.end();
  return std::any_of(secrets_.begin(), secrets_.end(), [&](secret_command secret) {
    const bool same_device =
        secret.device_type == 0 || id == nullptr || id->bits >> 24U == secret.device_type;
    const bool same_command = secret.command == claimed->command();
    // The damage may lie in the address or in the command.
    if (!damaged) return same_device && same_command;
    const bool provisions = secret.command == 541 || secret.command == 542;
    return provisions ? claimed->command_byte() == 31
                      : same_device || same_command || covers_a_frame;
  });
}

bytes password_filter::blanked(byte_view raw) const {
  bytes shown{raw.begin(), raw.end()};
  const frame_candidate heard = inspect_frame(raw);
  if (!is_secret(heard)) return shown;
  const byte_view data = heard.claimed()->data();
  if (data.empty()) return shown;
  std::fill(shown.begin() + (data.data() - raw.data()), shown.end(), 0);
  if (heard.fault == frame_fault::none) {
    const auto start = static_cast<std::size_t>(heard.raw.data() - raw.data());
    const auto frame = std::span{shown}.subspan(start, heard.raw.size());
    for (const std::uint8_t byte : frame.first(frame.size() - 1)) frame.back() ^= byte;
  }
  return shown;
}

}  // namespace hart::detail
