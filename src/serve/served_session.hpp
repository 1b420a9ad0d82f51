#pragma once

#include <hart/ip/server.hpp>

#include "ip/message.hpp"
#include "ip/tls.hpp"
#include "serve/gateway.hpp"

#include <boost/circular_buffer.hpp>

#include <deque>

namespace hart::detail::ip {

/// The way back to one client.
struct outlet {
  /// Gives how many bytes still wait to be sent.
  std::function<std::size_t(byte_view)> send;
  /// The session has ended.
  std::function<void()> close;
  bool datagrams = false;
};

/// What the sessions of a server share.
struct service {
  scheduler& clock;
  hart::ip::server_options options;
  gateway front;
  std::size_t open_sessions = 0;
};

/// A server's side of one connection, without I/O. It has one request at a time on the link, whose
/// queue so serves the clients in turn.
class served_session : public std::enable_shared_from_this<served_session> {
 public:
  static constexpr std::size_t longest_message = 1042;
  static constexpr std::size_t most_unsent_bytes = 65536;
  static constexpr std::chrono::seconds time_to_initiate{5};

  served_session(std::shared_ptr<service> shared, outlet client);

  /// Part of a stream, or one datagram.
  void receive(byte_view data);

  /// Sends a burst on, if the client has subscribed to its source.
  void publish(const address& source, const bytes& frame);

  /// Drops what waits. A request that is already on the loop runs to its end.
  void end();

  [[nodiscard]] bool is_open() const noexcept { return open_; }
  [[nodiscard]] bool has_ended() const noexcept { return ended_; }

 private:
  struct exchanged {
    message asked;
    message response;
    time_point at;
  };

  void on_message(message asked);
  bool take_session();
  void initiate(const message& asked);
  void admit(message asked);
  void start_next();
  void respond(const message& asked, bytes body = {},
               message_status status = message_status::success);
  void send(const message& sent);
  void transmit(byte_view wire);

  std::shared_ptr<service> shared_;
  outlet client_;
  std::unique_ptr<timer> deadline_;
  message_reader reader_{longest_message};
  std::unique_ptr<tls_session> tls_;
  std::uint8_t version_ = 1;
  std::chrono::milliseconds inactivity_{};
  bool open_ = false;
  bool ended_ = false;

  std::deque<message> waiting_;  ///< The first is under way.
  canceller abandon_;
  boost::circular_buffer<exchanged> answered_{64};  ///< For a datagram's resend.
  subscriptions subscribed_;
  std::uint16_t publishes_ = 0;
};

}  // namespace hart::detail::ip
