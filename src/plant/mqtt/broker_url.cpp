#include "plant/mqtt/broker_url.hpp"

#include <hart/model/text.hpp>

#include <unistd.h>

#include <array>

namespace hart::plant::detail {

std::string topic_level(std::string_view name) {
  std::string level;
  for (const char each : name) {
    const auto byte = static_cast<unsigned char>(each);
    const bool plain =
        byte < 0x80 && (std::isalnum(byte) != 0 || each == '-' || each == '_' || each == '.');
    level += plain ? std::string(1, each) : fmt::format("%{:02X}", byte);
  }
  return level;
}

broker_url::broker_url(std::string_view url) : secure{url.starts_with("mqtts://")} {
  const auto refusal = [](std::string_view cause) {
    return error{
        errc::invalid_value,
        fmt::format("an MQTT URL is mqtt://[USER@]HOST[:PORT][/PREFIX], or mqtts://: {}", cause)};
  };
  if (!secure && !url.starts_with("mqtt://")) throw refusal("the scheme is missing");
  url.remove_prefix(url.find("//") + 2);
  if (const auto at = url.rfind('@'); at != std::string_view::npos) {
    user = url.substr(0, at);
    if (user.find(':') != std::string::npos)
      throw refusal("the password goes in HART_MQTT_PASSWORD");
    url.remove_prefix(at + 1);
  }
  const auto slash = std::min(url.find('/'), url.size());
  place = hart::detail::parse_endpoint(url.substr(0, slash), secure ? 8883 : 1883);
  prefix = url.substr(std::min(slash + 1, url.size()));
  if (prefix.ends_with('/')) prefix.pop_back();
  if (prefix != printable(prefix) || prefix.find_first_of("#+$") != std::string::npos)
    throw refusal("the prefix cannot hold #, +, $ or a control character");
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  if (prefix.empty()) prefix = "hart/" + topic_level(host.data());
}

}  // namespace hart::plant::detail
