#pragma once

#include "transport/sockets.hpp"

namespace hart::detail::ip {

/// One connection of a client: all the I/O there is. It never calls its listener inside one of its
/// own functions, and the listener may destroy it.
class carrier {
 public:
  class listener : public stream_socket::listener {
   public:
    /// Comes first, unless `on_closed` says why there is no connection.
    virtual void on_connected() = 0;

   protected:
    ~listener() = default;
  };

  virtual ~carrier() = default;

  virtual void send(byte_view data) = 0;

  /// From `on_received`: all later traffic goes to the port that these bytes came from.
  virtual void follow_sender() {}
};

/// Begins to connect. Errors: throws `errc::invalid_link`.
using dialler = std::function<std::unique_ptr<carrier>(carrier::listener&)>;

dialler tcp_dialler(scheduler& loop, const endpoint& server, duration limit);
dialler udp_dialler(scheduler& loop, const endpoint& server);

}  // namespace hart::detail::ip
