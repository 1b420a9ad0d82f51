#pragma once

#include <hart/modbus/frame.hpp>
#include <hart/model/audit.hpp>
#include <hart/model/plugin.hpp>
#include <hart/model/trace.hpp>
#include <hart/transport/byte_stream.hpp>
#include <hart/transport/link_string.hpp>

#include <map>

namespace hart::modbus {

/// Makes the line that a link string names, with the speed and format of its options.
using stream_opener =
    std::function<std::unique_ptr<byte_stream>(scheduler&, link_string&, const serial_settings&)>;

/// What a `client` or `master` needs besides its link string.
struct master_options {
  registry plugins{};  ///< Only those for Modbus are used.

  /// More kinds of line, by scheme: `NAME:...`, or `modbus-rtu:NAME:...`.
  std::map<std::string, stream_opener, std::less<>> schemes{};

  bool read_only = false;        ///< Refuse, unsent, each request whose `effect` is not `read`.
  std::size_t queue_limit = 64;  ///< Requests that may wait, the one under way included.

  /// For each request, from when it is made: covers queueing and resends.
  duration request_timeout = std::chrono::seconds{30};

  trace_hook trace{};
  audit_hook audit{};
};

/// An address at which something answered.
struct scan_entry {
  unit_address address{};
  std::string device{};  ///< The name of its plugin; empty if none recognised it.
  std::optional<std::uint16_t> device_type{};  ///< That plugin's model number.
  std::string problem{};                       ///< Why none did, if its answer was damaged.
};

/// Which addresses to try. A silent one is asked once.
struct scan_options {
  unit_address from{1};
  unit_address to{unit_address::highest};
  std::function<void(unit_address)> on_progress{};  ///< Called before each address.
};

/// A record with the keys of a HART scan's entry, and null for what is not known.
value to_value(const scan_entry& entry);

/// Its unit, and its plugin or problem.
std::string to_string(const scan_entry& entry);

}  // namespace hart::modbus

template <>
struct fmt::formatter<hart::modbus::scan_entry>
    : hart::detail::to_string_formatter<hart::modbus::scan_entry> {};
