#pragma once

#include <hart/model/audit.hpp>
#include <hart/model/plugin.hpp>
#include <hart/model/trace.hpp>
#include <hart/transport/byte_stream.hpp>
#include <hart/transport/link_string.hpp>

#include <map>

namespace hart {

/// Makes the line that a link string names, reading the options that it knows from the string.
/// The token-passing link then runs over that line.
using stream_opener = std::function<std::unique_ptr<byte_stream>(scheduler&, link_string&)>;

namespace detail {

class channel;

/// For a link that needs no token passing.
using channel_opener = std::function<std::unique_ptr<channel>(scheduler&, link_string&)>;

registry generic_registry();

}  // namespace detail

/// What a `client` or `master` needs besides its link string.
struct master_options {
  registry plugins = detail::generic_registry();

  /// More kinds of link, by the scheme before the colon. The built-in ones come first.
  std::map<std::string, stream_opener, std::less<>> schemes{};

  bool read_only = false;        ///< Refuse, unsent, each request whose `effect` is not `read`.
  std::size_t queue_limit = 64;  ///< Requests that may wait, the one under way included.

  /// For each request, from when it is made: covers queueing, resends and polls.
  duration request_timeout = std::chrono::seconds{90};
  /// How long a device may stay busy, or take over a delayed response.
  duration busy_timeout = std::chrono::seconds{20};
  /// Between a busy or delayed-response reply and the next try.
  duration busy_pause = std::chrono::milliseconds{100};

  trace_hook trace{};
  audit_hook audit{};

  /// @private No part of the interface: the simulator's links, which have no wire.
  std::map<std::string, detail::channel_opener, std::less<>> internal_schemes{};
};

}  // namespace hart
