#include "ip/client_channel.hpp"
#include "ip/message.hpp"

namespace hart::detail::ip {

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
  if (secure) {
    settings.key = hart::ip::load_key(link.option("key_file"));
    if (!settings.key) {
      throw error{errc::invalid_link,
                  "hartips:// needs a key: add ?key_file=PATH, or set HART_PSK to IDENTITY:HEX"};
    }
  }
  dialler dial =
      datagrams ? udp_dialler(clock, server) : tcp_dialler(clock, server, settings.timeout);
  return make_client_channel(clock, std::move(settings), std::move(dial));
}

}  // namespace hart::detail::ip
