#pragma once

#include <hart/model/bytes.hpp>

#include "transport/sockets.hpp"

namespace hart::analysis {

/// The TCP or UDP part of a captured packet. It views the packet.
struct segment {
  detail::endpoint source;
  detail::endpoint destination;
  bool is_tcp = false;
  std::uint32_t sequence = 0;
  bool opens = false;  ///< TCP's SYN.
  byte_view payload{};
};

/// Takes an IP packet. Empty for another protocol, a fragment, or headers that are cut short.
std::optional<segment> dissect(byte_view ip);

}  // namespace hart::analysis
