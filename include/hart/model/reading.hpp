#pragma once

#include <hart/model/value.hpp>

namespace hart {

/// One process value, as a technician thinks of it.
struct reading {
  std::string name;     ///< snake_case, and stable: `pv`, `loop_current`, `gas`.
  hart::value value;    ///< A number with its unit's symbol, the name of a state, or no value.
  std::string quality;  ///< `good`, `fixed`, `poor` or `bad`; empty if the device does not say.
};

/// A record of `name`, `value`, `unit` and `quality`; the last two are null if empty.
value to_value(const reading& measured);

/// As in "pv 12.5 %LEL", with the quality if it is known not to be good.
std::string to_string(const reading& measured);

}  // namespace hart

template <>
struct fmt::formatter<hart::reading> : hart::detail::to_string_formatter<hart::reading> {};
