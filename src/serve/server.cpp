#include "serve/hub.hpp"
#include "transport/sockets.hpp"

namespace hart::ip {

using detail::endpoint;
using detail::ip::served_session;

class server::listeners {
 public:
  listeners(scheduler& loop, std::string_view served, master_options link_options,
            const server_options& options) {
    const endpoint wanted =
        detail::resolve_now(detail::parse_endpoint(options.listen, detail::ip::usual_port)).front();
    if (!detail::is_loopback(wanted) && !options.key && !options.insecure) {
      throw error{
          errc::invalid_value,
          fmt::format("anyone who can reach {} could use the loop: give a key, or say --insecure",
                      to_string(wanted))};
    }
    // Throws if there is no TLS, before any client finds that out.
    if (options.key)
      std::ignore = detail::ip::tls_session{detail::ip::tls_session::side::server, *options.key}
                        .established();
    bind(loop, wanted, !options.key);
    link = fmt::format("{}://{}", options.key ? "hartips" : "hartip", to_string(tcp_->local()));
    hub_.emplace(loop, served, std::move(link_options), options, tcp_->local().port);
  }

  std::string link;

 private:
  // The session's outlet owns this, and so the socket.
  struct connection final : detail::stream_socket::listener {
    virtual ~connection() = default;
    void on_received(byte_view received) override { session.lock()->receive(received); }
    void on_closed(const error& /*cause*/) override { session.lock()->end(); }

    std::shared_ptr<detail::stream_socket> socket;
    std::weak_ptr<served_session> session;
  };

  // A port that is free for TCP may be taken for UDP.
  void bind(scheduler& loop, const endpoint& wanted, bool with_udp) {
    for (int tries_left = wanted.port == 0 ? 8 : 0;; --tries_left) {
      tcp_ = detail::listen(loop, wanted, [this](std::shared_ptr<detail::stream_socket> socket) {
        on_connection(std::move(socket));
      });
      try {
        if (with_udp)
          udp_ = detail::bind_datagrams(
              loop, tcp_->local(),
              [this](const endpoint& peer, byte_view data) { on_datagram(peer, data); });
        return;
      } catch (const error&) {
        if (tries_left == 0) throw;
      }
    }
  }

  void on_connection(std::shared_ptr<detail::stream_socket> socket) {
    const auto client = std::make_shared<connection>();
    client->socket = std::move(socket);
    const auto send = [client](byte_view data) {
      client->socket->send(data);
      return client->socket->unsent();
    };
    client->session = hub_->accept({send, [client] { client->socket.reset(); }});
    client->socket->start(*client);
  }

  void on_datagram(const endpoint& peer, byte_view data) {
    if (!peers_.contains(peer)) {
      const auto send = [this, peer](byte_view sent) {
        udp_->send(peer, sent);
        return std::size_t{0};
      };
      peers_.emplace(peer, hub_->accept({send, [this, peer] { peers_.erase(peer); }, true}));
    }
    peers_.at(peer).lock()->receive(data);
  }

  std::unique_ptr<detail::bound_socket> tcp_;
  std::unique_ptr<detail::datagram_socket> udp_;
  std::map<endpoint, std::weak_ptr<served_session>> peers_;
  std::optional<detail::ip::hub> hub_;
};

server::server(scheduler& loop, std::string_view link, master_options link_options,
               const server_options& options)
    : listeners_{std::make_unique<listeners>(loop, link, std::move(link_options), options)} {}

server::server(server&&) noexcept = default;
server& server::operator=(server&&) noexcept = default;
server::~server() = default;

const std::string& server::link() const noexcept { return listeners_->link; }

}  // namespace hart::ip
