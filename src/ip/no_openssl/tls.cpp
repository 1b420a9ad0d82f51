#include "ip/tls.hpp"

// No session can be made, so the other functions are never called.
namespace hart::detail::ip {

struct tls_session::state {};

tls_session::tls_session(side /*role*/, const hart::ip::shared_key& /*key*/) {
  throw error{errc::invalid_link, "this libhart was built without OpenSSL, so has no TLS"};
}

tls_session::~tls_session() = default;
bytes tls_session::receive(byte_view /*from_wire*/) { return {}; }
void tls_session::send(byte_view /*plain*/) {}
bytes tls_session::take_output() { return {}; }
bool tls_session::established() const noexcept { return false; }

}  // namespace hart::detail::ip
