#pragma once

#include <hart/modbus/options.hpp>

namespace hart::modbus::detail {

/// What a link string says of the bus.
struct link_options {
  serial_settings line{.baud = 9600, .parity = parity::none, .rts_lead{}};
  bool echo = false;                            ///< The adapter returns what is sent.
  unsigned retries = 2;                         ///< Resends after the first try.
  std::chrono::milliseconds timeout{1000};      ///< For a reply to begin.
  std::chrono::milliseconds scan_timeout{200};  ///< The same, where no unit may be.
  std::chrono::milliseconds gap{50};  ///< Ends a frame. Generous: adapters deliver in clumps.
  std::chrono::milliseconds turnaround{100};  ///< For the units to act on a broadcast.
  std::optional<duration> pause{};            ///< Before a request; empty for the standard's.
};

/// A line that is not yet open, and how to run it.
struct bus {
  std::unique_ptr<byte_stream> line;
  link_options options;
};

}  // namespace hart::modbus::detail
