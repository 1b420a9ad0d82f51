#pragma once

#include <hart/frame/frame.hpp>
#include <hart/ip/key.hpp>

#include <chrono>

namespace hart::detail::ip {

struct client_settings {
  std::string server;  ///< For messages.
  bool datagrams = false;
  std::optional<hart::ip::shared_key> key{};  ///< With one, version 2 and nothing else.
  master_role role = master_role::primary;

  /// For each try. A gateway may itself try four times on a loop at 1200 bit/s.
  std::chrono::milliseconds timeout = std::chrono::seconds{10};
  unsigned retries = 2;

  /// How long a server that was reached before may stay away.
  std::chrono::milliseconds reconnect = std::chrono::seconds{30};
};

}  // namespace hart::detail::ip
