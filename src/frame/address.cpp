#include <hart/frame/address.hpp>

namespace hart {

std::string to_string(polling_address address) { return std::to_string(address.number); }

std::string to_string(unique_id id) { return fmt::format("{:010X}", id.bits); }

std::string in_words(const address& device) {
  if (const auto* polling = std::get_if<polling_address>(&device)) {
    return fmt::format("polling address {}", *polling);
  }
  const auto id = std::get<unique_id>(device);
  return id == broadcast_address ? "the broadcast address" : fmt::format("device {}", id);
}

}  // namespace hart
