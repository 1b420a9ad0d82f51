#pragma once

#include <boost/describe/enum.hpp>

#include <cstdint>

namespace hart {

/// What a request does to a device, and so whether it may be repeated. Ordered by risk.
enum class effect : std::uint8_t {
  read,    ///< Changes nothing. Resent after a lost reply.
  write,   ///< Sets a value, so twice is the same as once. Resent after a lost reply.
  action,  ///< Anything else. Never resent: a lost reply is `errc::outcome_unknown`.
};
BOOST_DESCRIBE_ENUM(effect, read, write, action)

}  // namespace hart
