#include "ip/message.hpp"

#include <boost/endian/conversion.hpp>

namespace hart::detail::ip {

bytes to_wire(const message& sent) {
  bytes wire(header_size + sent.body.size());
  wire[0] = sent.version;
  wire[1] = static_cast<std::uint8_t>(sent.type);
  wire[2] = static_cast<std::uint8_t>(sent.id);
  wire[3] = static_cast<std::uint8_t>(sent.status);
  boost::endian::store_big_u16(&wire[4], sent.sequence);
  boost::endian::store_big_u16(&wire[6], static_cast<std::uint16_t>(wire.size()));
  std::ranges::copy(sent.body, wire.begin() + header_size);
  return wire;
}

void message_reader::add(byte_view received) {
  held_.erase(held_.begin(), held_.begin() + static_cast<std::ptrdiff_t>(std::exchange(used_, 0)));
  held_.insert(held_.end(), received.begin(), received.end());
}

std::optional<message> message_reader::next() {
  const byte_view rest = byte_view{held_}.subspan(used_);
  if (rest.size() < header_size) return std::nullopt;
  const std::size_t length = boost::endian::load_big_u16(&rest[6]);
  if (length < header_size || length > longest_) {
    throw error{errc::malformed_reply,
                fmt::format("a HART-IP message claims {} bytes, but {} to {} are possible", length,
                            header_size, longest_)};
  }
  if (rest.size() < length) return std::nullopt;
  used_ += length;
  const byte_view body = rest.subspan(header_size, length - header_size);
  return message{rest[0],
                 message_type{rest[1]},
                 message_id{rest[2]},
                 message_status{rest[3]},
                 boost::endian::load_big_u16(&rest[4]),
                 {body.begin(), body.end()}};
}

bytes message_reader::take_rest() {
  add({});
  return std::exchange(held_, {});
}

}  // namespace hart::detail::ip
