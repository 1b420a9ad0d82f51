#include "analysis/captures/packet.hpp"

#include <arpa/inet.h>
#include <boost/endian/conversion.hpp>

namespace hart::analysis {
namespace {

std::size_t big_16(byte_view data, std::size_t offset) {
  return boost::endian::load_big_u16(&data[offset]);
}

std::string host_of(int family, const std::uint8_t& first_byte) {
  std::array<char, INET6_ADDRSTRLEN> shown{};
  return inet_ntop(family, &first_byte, shown.data(), shown.size());
}

std::optional<segment> transport_layer(segment found, std::uint8_t protocol, byte_view rest) {
  found.is_tcp = protocol == IPPROTO_TCP;
  const std::size_t shortest = found.is_tcp ? 20 : 8;
  if ((!found.is_tcp && protocol != IPPROTO_UDP) || rest.size() < shortest) return std::nullopt;
  const std::size_t header = found.is_tcp ? std::size_t{rest[12]} / 16 * 4 : shortest;
  if (header < shortest || header > rest.size()) return std::nullopt;
  found.source.port = static_cast<std::uint16_t>(big_16(rest, 0));
  found.destination.port = static_cast<std::uint16_t>(big_16(rest, 2));
  found.sequence = boost::endian::load_big_u32(&rest[4]);
  found.opens = found.is_tcp && (rest[13] & 0x02U) != 0;
  found.payload = rest.subspan(header);
  return found;
}

}  // namespace

std::optional<segment> dissect(byte_view ip) {
  if (ip.size() >= 20 && ip[0] >> 4U == 4) {
    const std::size_t header = std::size_t{ip[0]} % 16 * 4;
    // A card that segments by itself leaves the length at zero.
    const std::size_t length = big_16(ip, 2) == 0 ? ip.size() : std::min(big_16(ip, 2), ip.size());
    const bool is_fragment = (big_16(ip, 6) & 0x3FFFU) != 0;
    if (header < 20 || header > length || is_fragment) return std::nullopt;
    return transport_layer({{host_of(AF_INET, ip[12])}, {host_of(AF_INET, ip[16])}}, ip[9],
                           ip.first(length).subspan(header));
  }
  if (ip.size() < 40 || ip[0] >> 4U != 6) return std::nullopt;
  return transport_layer({{host_of(AF_INET6, ip[8])}, {host_of(AF_INET6, ip[24])}}, ip[6],
                         ip.subspan(40, std::min(big_16(ip, 4), ip.size() - 40)));
}

}  // namespace hart::analysis
