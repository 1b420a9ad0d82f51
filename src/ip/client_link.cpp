#include "ip/client_channel.hpp"
#include "ip/message.hpp"

#include <boost/algorithm/string/predicate.hpp>

namespace hart::detail::ip {
namespace {

// Some servers take the key's hex digits as the key, with or without a zero byte behind them.
bool is_factory_key(const hart::ip::shared_key& key) {
  constexpr std::string_view published = "www.hartcomm.org";
  std::string secret(key.secret.begin(), key.secret.end());
  secret.erase(secret.find_last_not_of('\0') + 1);
  return boost::algorithm::iequals(key.identity.substr(0, key.identity.find('\0')),
                                   "HART-IPClient") &&
         (secret == published ||
          boost::algorithm::iequals(secret, to_hex(bytes(published.begin(), published.end()))));
}

hart::ip::shared_key key_for(link_string& link) {
  const bool first_session = link.flag("first_session", false);
  const auto key = hart::ip::load_key(link.option("key_file"));
  if (!key) {
    throw error{errc::invalid_link,
                "hartips:// needs a key: add ?key_file=PATH, or set HART_PSK to IDENTITY:HEX"};
  }
  if (is_factory_key(*key) && !first_session) {
    throw error{errc::invalid_link,
                "this is HART-IP's well-known factory identity and key, so nothing was sent. They "
                "open a new device's first session, which must set new credentials (commands 541 "
                "and 542) before it ends, or the device may refuse every client until a factory "
                "reset. To do that, add first_session=true to the link"};
  }
  return *key;
}

}  // namespace

std::unique_ptr<channel> client_channel_for(scheduler& clock, link_string& link) {
  using namespace std::chrono_literals;
  const bool secure = link.scheme() == "hartips";
  const bool datagrams = link.scheme() == "hartip+udp";
  if (!secure && !datagrams && link.scheme() != "hartip") return nullptr;

  const endpoint server = parse_endpoint(link.target(), usual_port);
  client_settings settings{to_string(server), datagrams};
  settings.role =
      link.choice("master", settings.role,
                  {{"primary", master_role::primary}, {"secondary", master_role::secondary}});
  settings.timeout = link.milliseconds("timeout", settings.timeout, 10ms, 60s);
  settings.retries = static_cast<unsigned>(link.integer("retries", settings.retries, 0, 20));
  settings.reconnect = link.milliseconds("reconnect", settings.reconnect, 0ms, 24h);
  if (secure) settings.key = key_for(link);
  dialler dial =
      datagrams ? udp_dialler(clock, server) : tcp_dialler(clock, server, settings.timeout);
  return make_client_channel(clock, std::move(settings), std::move(dial));
}

}  // namespace hart::detail::ip
