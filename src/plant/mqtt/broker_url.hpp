#pragma once

#include "transport/sockets.hpp"

namespace hart::plant::detail {

/// One level of a topic, in which no character means anything to a broker.
std::string topic_level(std::string_view name);

struct broker_url {
  /// Errors: throws bad input.
  explicit broker_url(std::string_view url);

  bool secure;
  std::string user;
  hart::detail::endpoint place;
  std::string prefix;
};

}  // namespace hart::plant::detail
