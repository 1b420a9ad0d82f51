#pragma once

#include <hart/model/codec.hpp>

namespace hart {

/// How far a value can be trusted. The codes are those of a HART device variable's status.
enum class variable_quality : std::uint8_t {
  bad = 0,
  poor = 1,
  fixed = 2,
  good = 3,
};
BOOST_DESCRIBE_ENUM(variable_quality, bad, poor, fixed, good)

/// One process value, as a technician thinks of it.
struct reading {
  std::string name;   ///< snake_case, and stable: `pv`, `loop_current`, `gas`.
  hart::value value;  ///< A number with its unit's symbol, the name of a state, or no value.
  std::optional<variable_quality> quality{};  ///< Empty if the device does not say.
};

/// A record of `name`, `value`, `unit` and `quality`; the last two are null if empty.
value to_value(const reading& measured);

/// As in "pv 12.5 %LEL", with the quality if it is known not to be good.
std::string to_string(const reading& measured);

}  // namespace hart

template <>
struct fmt::formatter<hart::reading> : hart::detail::to_string_formatter<hart::reading> {};
