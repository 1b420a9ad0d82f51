#pragma once

#include <hart/model/codec.hpp>

// HART-IP messages, without I/O.
namespace hart::detail::ip {

inline constexpr std::uint16_t usual_port = 5094;
inline constexpr std::size_t header_size = 8;

enum class message_type : std::uint8_t { request, response, publish, error, nak = 15 };
BOOST_DESCRIBE_ENUM(message_type, request, response, publish, error, nak)

enum class message_id : std::uint8_t {
  initiate,
  close,
  keep_alive,
  token_passing_pdu,
  direct_pdu,
  read_audit_log
};
BOOST_DESCRIBE_ENUM(message_id, initiate, close, keep_alive, token_passing_pdu, direct_pdu,
                    read_audit_log)

enum class message_status : std::uint8_t {
  success = 0,
  invalid_master_type = 2,
  too_few_bytes = 5,
  device_specific_error = 6,
  inactivity_time_changed = 8,
  security_not_initialised = 9,
  version_not_supported = 14,
  all_sessions_in_use = 15,
  access_restricted = 16,
  insecure_session_exists = 30,
};
BOOST_DESCRIBE_ENUM(message_status, success, invalid_master_type, too_few_bytes,
                    device_specific_error, inactivity_time_changed, security_not_initialised,
                    version_not_supported, all_sessions_in_use, access_restricted,
                    insecure_session_exists)

struct message {
  std::uint8_t version = 1;
  message_type type = message_type::request;  ///< With the reserved bits, so unnamed if any is set.
  message_id id = message_id::initiate;
  message_status status = message_status::success;
  std::uint16_t sequence = 0;
  bytes body{};
};

/// The body of an initiate, both ways.
struct session_terms {
  bool primary = true;
  std::chrono::milliseconds inactivity{};

  void describe(fields& field) {
    field("primary", primary);
    field("inactivity", inactivity);
  }
};

bytes to_wire(const message& sent);

/// Cuts a stream, or a datagram, into messages by their length field.
class message_reader {
 public:
  /// `longest` is the most that a message may claim, its header included.
  explicit message_reader(std::size_t longest) : longest_{longest} {}

  void add(byte_view received);

  /// The next whole message. Errors: throws `errc::malformed_reply` for an impossible length.
  std::optional<message> next();

  /// The bytes of an unfinished message; after an initiate, perhaps the start of a TLS handshake.
  bytes take_rest();

 private:
  std::size_t longest_;
  bytes held_;
  std::size_t used_ = 0;
};

}  // namespace hart::detail::ip
