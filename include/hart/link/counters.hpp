#pragma once

#include <cstdint>

namespace hart {

/// What a link has seen since it was opened, by cause.
struct link_counters {
  std::uint64_t requests_sent = 0;  ///< Resends included.
  std::uint64_t replies = 0;
};

}  // namespace hart
