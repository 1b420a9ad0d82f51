#include "ip/tls.hpp"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include <algorithm>
#include <array>

namespace hart::detail::ip {
namespace {

constexpr const char* suites = "PSK-AES128-GCM-SHA256:PSK-AES128-CCM:PSK-AES128-CBC-SHA256";

const hart::ip::shared_key& key_of(SSL* connection) {
  return *static_cast<const hart::ip::shared_key*>(SSL_get_app_data(connection));
}

unsigned copy_secret(SSL* connection, unsigned char* secret, unsigned room) {
  const bytes& known = key_of(connection).secret;
  if (known.size() > room) return 0;
  std::ranges::copy(known, secret);
  return static_cast<unsigned>(known.size());
}

unsigned offer_key(SSL* connection, const char* /*hint*/, char* identity, unsigned identity_room,
                   unsigned char* secret, unsigned room) {
  const std::string& own = key_of(connection).identity;
  if (own.size() >= identity_room) return 0;
  std::copy_n(own.c_str(), own.size() + 1, identity);
  return copy_secret(connection, secret, room);
}

unsigned look_up_key(SSL* connection, const char* identity, unsigned char* secret, unsigned room) {
  if (identity == nullptr || key_of(connection).identity != identity) return 0;
  return copy_secret(connection, secret, room);
}

std::string last_reason() {
  const char* reason = ERR_reason_error_string(ERR_get_error());
  ERR_clear_error();
  return reason == nullptr ? "closed by the other side" : reason;
}

}  // namespace

struct tls_session::state {
  hart::ip::shared_key key;
  std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context{SSL_CTX_new(TLS_method()),
                                                            SSL_CTX_free};
  std::unique_ptr<SSL, decltype(&SSL_free)> connection{nullptr, SSL_free};
  bool established = false;
};

tls_session::tls_session(side role, const hart::ip::shared_key& key)
    : state_{std::make_unique<state>()} {
  state_->key = key;
  if (state_->context) state_->connection.reset(SSL_new(state_->context.get()));
  SSL* connection = state_->connection.get();
  // TLS 1.3 has none of these suites, and would let a server with any certificate stand in.
  if (connection == nullptr || SSL_set_cipher_list(connection, suites) != 1 ||
      SSL_set_min_proto_version(connection, TLS1_2_VERSION) != 1 ||
      SSL_set_max_proto_version(connection, TLS1_2_VERSION) != 1) {
    throw error{errc::invalid_link,
                fmt::format("OpenSSL cannot offer HART-IP's TLS: {}", last_reason())};
  }
  SSL_set_options(connection, SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_TICKET);
  SSL_set_app_data(connection, &state_->key);
  SSL_set_bio(connection, BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()));
  if (role == side::server) {
    SSL_set_psk_server_callback(connection, look_up_key);
    SSL_set_accept_state(connection);
  } else {
    SSL_set_psk_client_callback(connection, offer_key);
    SSL_connect(connection);
  }
}

tls_session::~tls_session() = default;

bytes tls_session::receive(byte_view from_wire) {
  SSL* connection = state_->connection.get();
  ERR_clear_error();
  BIO_write(SSL_get_rbio(connection), from_wire.data(), static_cast<int>(from_wire.size()));
  bytes plain;
  for (std::array<std::uint8_t, 4096> piece{};;) {
    const int size = SSL_read(connection, piece.data(), piece.size());
    state_->established = state_->established || SSL_is_init_finished(connection) == 1;
    if (size > 0) {
      plain.insert(plain.end(), piece.begin(), piece.begin() + size);
      continue;
    }
    const int cause = SSL_get_error(connection, size);
    // What came before an orderly close is still delivered.
    if (cause == SSL_ERROR_WANT_READ || (cause == SSL_ERROR_ZERO_RETURN && !plain.empty()))
      return plain;
    if (state_->established)
      throw error{errc::connection_lost, fmt::format("the TLS session ended: {}", last_reason())};
    throw error{
        errc::wrong_key,
        fmt::format(
            "the TLS handshake failed ({}): check that both ends have the same key and identity",
            last_reason())};
  }
}

void tls_session::send(byte_view plain) {
  SSL_write(state_->connection.get(), plain.data(), static_cast<int>(plain.size()));
}

bytes tls_session::take_output() {
  BIO* output = SSL_get_wbio(state_->connection.get());
  bytes wire(BIO_ctrl_pending(output));
  BIO_read(output, wire.data(), static_cast<int>(wire.size()));
  return wire;
}

bool tls_session::established() const noexcept { return state_->established; }

}  // namespace hart::detail::ip
