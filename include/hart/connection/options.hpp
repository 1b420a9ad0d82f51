#pragma once

#include <hart/link/counters.hpp>
#include <hart/master/burst_handler.hpp>
#include <hart/modbus/counters.hpp>
#include <hart/model/audit.hpp>
#include <hart/model/device_choice.hpp>
#include <hart/model/plugin.hpp>
#include <hart/model/trace.hpp>

namespace hart {

struct master_options;

namespace modbus {
struct master_options;
}

namespace detail {
class either_link;
}

/// What a `connection` or an `async_connection` needs besides its link string.
struct connection_options {
  /// Plugins of your own. Each built-in one is added, unless one of these has its name or type.
  registry plugins{};
  bool read_only = false;  ///< Refuse, unsent, each request whose `effect` is not `read`.
  trace_hook trace{};
  audit_hook audit{};

  /// The same as a HART master's options, for `ip::server` and `plant::monitor`.
  [[nodiscard]] master_options for_hart() const;

  /// The same as a Modbus master's options.
  [[nodiscard]] modbus::master_options for_modbus() const;
};

/// The counters of whichever protocol a connection speaks.
using connection_counters = std::variant<link_counters, modbus::link_counters>;

}  // namespace hart
