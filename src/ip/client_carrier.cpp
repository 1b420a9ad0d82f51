#include "ip/client_carrier.hpp"

#include <algorithm>

namespace hart::detail::ip {
namespace {

class tcp_carrier final : public carrier {
 public:
  tcp_carrier(scheduler& loop, const endpoint& server, duration limit, listener& events)
      : connecting_{connect(loop, server, limit,
                            [this, &events](result<std::shared_ptr<stream_socket>> made) {
                              if (made.has_error()) {
                                events.on_closed(made.error());
                                return;
                              }
                              socket_ = std::move(*made);
                              socket_->start(events);
                              events.on_connected();
                            })} {}

  void send(byte_view data) override { socket_->send(data); }

 private:
  std::shared_ptr<stream_socket> socket_;
  std::unique_ptr<pending> connecting_;
};

class udp_carrier final : public carrier {
 public:
  udp_carrier(scheduler& loop, const endpoint& server, listener& events)
      : events_{events},
        resolving_{resolve(loop, server, [this, &loop](const result<std::vector<endpoint>>& found) {
          try {
            bind_for(loop, found.value());
          } catch (const error& failure) {
            events_.on_closed(failure);
            return;
          }
          events_.on_connected();
        })} {}

  void send(byte_view data) override { socket_->send(server_, data); }

  void follow_sender() override {
    server_.port = sender_port_;
    following_ = true;
  }

 private:
  static bool is_ipv4(const endpoint& numeric) {
    return numeric.host.find(':') == std::string::npos;
  }

  // No refusal tells which address of a name is served, and every HART-IP server has IPv4.
  void bind_for(scheduler& loop, const std::vector<endpoint>& addresses) {
    const auto preferred = std::ranges::find_if(addresses, is_ipv4);
    server_ = preferred == addresses.end() ? addresses.front() : *preferred;
    first_port_ = server_.port;
    endpoint local{is_ipv4(server_) ? "0.0.0.0" : "::"};
    if (is_loopback(server_)) local.host = server_.host;
    socket_ = bind_datagrams(loop, local, [this](const endpoint& sender, byte_view datagram) {
      if (sender.host != server_.host) return;
      if (following_ && sender.port != server_.port && sender.port != first_port_) return;
      sender_port_ = sender.port;
      events_.on_received(datagram);
    });
  }

  listener& events_;
  endpoint server_;
  std::uint16_t first_port_ = 0;
  std::uint16_t sender_port_ = 0;
  bool following_ = false;
  std::unique_ptr<datagram_socket> socket_;
  std::unique_ptr<pending> resolving_;
};

}  // namespace

dialler tcp_dialler(scheduler& loop, const endpoint& server, duration limit) {
  return [&loop, server, limit](carrier::listener& events) {
    return std::make_unique<tcp_carrier>(loop, server, limit, events);
  };
}

dialler udp_dialler(scheduler& loop, const endpoint& server) {
  return [&loop, server](carrier::listener& events) {
    return std::make_unique<udp_carrier>(loop, server, events);
  };
}

}  // namespace hart::detail::ip
