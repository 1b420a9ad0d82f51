#include <hart/model/codec.hpp>
#include <hart/model/message.hpp>

namespace hart {

std::string to_string(const request& shown) {
  return fmt::format("command {} ({}) {}", shown.command, shown.effect,
                     shown.secret ? to_string(password{}) : to_hex(shown.data, " "));
}

std::string to_string(const reply& shown) {
  return fmt::format("command {} code {} status 0x{:02X}, {} bytes", shown.command,
                     shown.response_code, shown.device_status, shown.data.size());
}

}  // namespace hart
