#pragma once

#include <hart/frame/address.hpp>
#include <hart/ip/key.hpp>
#include <hart/master/options.hpp>

namespace hart::ip {

/// Whom a `server` serves, and within which limits.
struct server_options {
  std::string listen = "127.0.0.1:5094";  ///< `HOST[:PORT]`; port 0 picks a free one.
  /// With one, only version 2 over TLS is served. Without, version 1 over TCP and UDP.
  std::optional<shared_key> key{};
  bool allow_writes = false;  ///< Otherwise all but reads are answered with code 16.
  bool insecure = false;      ///< Allows listening beyond loopback without a key.

  polling_address last_address{polling_address::highest};  ///< Of the scan for sub-devices.
  std::size_t sessions = 128;
  std::size_t queue_length = 8;  ///< Requests of one session that may wait; more are answered busy.
  std::chrono::milliseconds longest_idle = std::chrono::minutes{10};
};

/// Offers a HART link to other hosts as a HART-IP gateway, for as long as it lives. It is used on
/// its scheduler only, which must outlive it, and run once more afterwards to release the link.
class server {
 public:
  /// Opens the link, listens, and begins to scan.
  /// Errors: throws those of the link; `errc::port_in_use`; `errc::invalid_value` for listening
  /// beyond loopback with neither a key nor `insecure`.
  server(scheduler& loop, std::string_view link, master_options link_options = {},
         const server_options& options = {});
  server(server&&) noexcept;
  server& operator=(server&&) noexcept;
  ~server();

  /// What a client opens, such as `hartip://127.0.0.1:5094`.
  [[nodiscard]] const std::string& link() const noexcept;

 private:
  class listeners;

  std::unique_ptr<listeners> listeners_;
};

}  // namespace hart::ip
