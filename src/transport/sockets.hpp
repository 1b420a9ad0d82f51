#pragma once

#include <hart/model/task.hpp>

#include <string>

// TCP and UDP on a scheduler, without Asio in sight. No function here calls its listener or handler
// inside itself, and those may destroy the socket. Nothing is called after its destruction.
// Errors: the makers throw `errc::invalid_link` if the scheduler runs on virtual time.
namespace hart::detail {

/// A host, by name or address, and a port.
struct endpoint {
  std::string host;
  std::uint16_t port = 0;

  friend auto operator<=>(const endpoint&, const endpoint&) = default;
};

/// `HOST:PORT` or `[IPV6]:PORT`, where the port may be left out if there is a `usual_port`.
/// Errors: throws `errc::invalid_link`.
endpoint parse_endpoint(std::string_view typed, std::optional<std::uint16_t> usual_port = {});

/// In the form that `parse_endpoint` takes.
std::string to_string(const endpoint& place);

/// Whether this numeric address reaches this machine alone.
bool is_loopback(const endpoint& numeric);

/// The numeric addresses of a host, found while waiting; for set-up.
/// Errors: throws `errc::unknown_host`.
std::vector<endpoint> resolve_now(const endpoint& place);

/// Something under way, which destruction abandons.
class pending {
 public:
  virtual ~pending() = default;
};

/// The same without waiting; a name, unlike an address, makes Asio start a thread for it.
std::unique_ptr<pending> resolve(scheduler& loop, const endpoint& place,
                                 completion<std::vector<endpoint>> done);

/// A TCP connection, with Nagle's delay off and keep-alive probes on. Destruction closes it, and
/// drops what `unsent` counts.
class stream_socket {
 public:
  class listener {
   public:
    virtual void on_received(byte_view received) = 0;

    /// `errc::connection_lost`, also for an orderly close by the other side.
    virtual void on_closed(const error& cause) = 0;

   protected:
    ~listener() = default;
  };

  virtual ~stream_socket() = default;

  /// Begins to read.
  virtual void start(listener& events) = 0;

  /// Hands the bytes to the system at once, and queues what it does not take.
  virtual void send(byte_view data) = 0;

  /// How many bytes are queued.
  [[nodiscard]] virtual std::size_t unsent() const noexcept = 0;

  [[nodiscard]] virtual const endpoint& peer() const noexcept = 0;
};

/// Tries each address of the host.
/// Errors: `errc::unknown_host`; `errc::connection_refused`, also if unreachable or out of time.
std::unique_ptr<pending> connect(scheduler& loop, const endpoint& place, duration limit,
                                 completion<std::shared_ptr<stream_socket>> done);

/// A port that is bound until destruction.
class bound_socket {
 public:
  virtual ~bound_socket() = default;

  /// With the port that the system chose, if 0 was asked for.
  [[nodiscard]] virtual endpoint local() const = 0;
};

/// Errors: throws `errc::port_in_use`, `port_denied` or `port_unsuitable`.
std::unique_ptr<bound_socket> listen(
    scheduler& loop, const endpoint& numeric,
    std::function<void(std::shared_ptr<stream_socket>)> on_connection);

class datagram_socket : public bound_socket {
 public:
  /// What the system does not take at once is lost, as any datagram may be.
  virtual void send(const endpoint& numeric, byte_view data) = 0;
};

/// Errors: as `listen`.
std::unique_ptr<datagram_socket> bind_datagrams(
    scheduler& loop, const endpoint& numeric,
    std::function<void(const endpoint&, byte_view)> on_datagram);

}  // namespace hart::detail
