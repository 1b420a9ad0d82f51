#pragma once

#include <hart/frame/frame.hpp>

#include <cstddef>

namespace hart {

/// What a frame holds besides its request or reply.
struct frame_envelope {
  hart::address address;
  master_role master = master_role::primary;
  std::size_t preambles = 0;  ///< 5 to 20 on a serial line, none over HART-IP; at most 255.
  bool burst_mode = false;    ///< Set by a bursting device, never by a master.
  byte_view expansion;        ///< At most three bytes.
};

/// A request as it goes on the wire. A command above 255 travels inside command 31.
/// Errors: throws `errc::value_too_large` if the address, the data or the envelope does not fit.
bytes encode_request(const frame_envelope& envelope, const request& content);

/// A reply as it goes on the wire. Errors: as `encode_request`.
bytes encode_reply(const frame_envelope& envelope, const reply& content);

/// A burst as it goes on the wire, always with the burst bit. Errors: as `encode_request`.
bytes encode_burst(const frame_envelope& envelope, const reply& content);

}  // namespace hart
