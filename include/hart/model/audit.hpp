#pragma once

#include <hart/model/error.hpp>
#include <hart/model/message.hpp>
#include <hart/model/text.hpp>
#include <hart/model/value.hpp>

#include <functional>

namespace hart {

/// A write or action that is about to be sent. It holds no password.
struct audit_intent {
  std::string link;           ///< Without its options.
  std::string device;         ///< The name of its plugin; empty if that is not known.
  std::string address;        ///< Its unique id, polling address or Modbus unit.
  std::uint16_t command = 0;  ///< For Modbus, the function.
  std::string name;           ///< Empty for a command that the plugin does not know.
  hart::effect effect = effect::action;
  value values;  ///< Its fields, or else its data in hex.
};

/// Learns how the request ended: the response code, or the failure. It must not throw. It is called
/// even if the link has been closed meanwhile, so it should own what it uses.
using audit_outcome = std::function<void(const result<std::uint8_t>&)>;

/// Called on the link's scheduler before each request whose `effect` is not `read`. If it throws an
/// `error`, the request fails with that and is not sent, unless it is part of a procedure's
/// clean-up.
using audit_hook = std::function<audit_outcome(const audit_intent&)>;

/// Link, address, command and values.
inline std::string to_string(const audit_intent& shown) {
  return printable(
      fmt::format("{} {} command {}: {}", shown.link, shown.address, shown.command, shown.values));
}

}  // namespace hart

template <>
struct fmt::formatter<hart::audit_intent> : hart::detail::to_string_formatter<hart::audit_intent> {
};
