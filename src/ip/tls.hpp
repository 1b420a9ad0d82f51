#pragma once

#include <hart/ip/key.hpp>

#include <memory>

namespace hart::detail::ip {

/// One side of TLS 1.2 with a pre-shared key and HART-IP's suites, without I/O.
class tls_session {
 public:
  enum class side : std::uint8_t { client, server };

  /// A client has output at once. Errors: throws `errc::invalid_link` if built without OpenSSL.
  tls_session(side role, const hart::ip::shared_key& key);
  tls_session(const tls_session&) = delete;
  tls_session& operator=(const tls_session&) = delete;
  ~tls_session();

  /// Takes bytes from the wire, and gives the plain bytes in them.
  /// Errors: throws `errc::wrong_key` if the handshake fails, and later `errc::connection_lost`;
  /// there may then be an alert to send.
  bytes receive(byte_view from_wire);

  /// Only once it is established.
  void send(byte_view plain);

  /// What is to go on the wire, after any of the above.
  [[nodiscard]] bytes take_output();

  [[nodiscard]] bool established() const noexcept;

 private:
  struct state;

  std::unique_ptr<state> state_;
};

}  // namespace hart::detail::ip
