#pragma once

#include <hart/model/format.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace hart {

struct named_value;

/// A decoded value whose type is known only at run time, in the shape of JSON. An enum is its
/// name, a flag set an array of names, a duration seconds, a date ISO 8601, and bytes hex.
struct value {
  using array = std::vector<value>;         ///< A list, or the names in a flag set.
  using record = std::vector<named_value>;  ///< In wire order.

  /// `std::monostate` is "no value": NaN, or an impossible date.
  std::variant<std::monostate, bool, std::int64_t, float, double, std::string, array, record> data;

  /// Shown after a number in text; not part of the JSON.
  std::string unit;

  /// The member of a record with this name, or null.
  [[nodiscard]] const value* find(std::string_view name) const noexcept;
};

/// One member of a record.
struct named_value {
  std::string name;
  hart::value value;
};

namespace detail {

/// The text, or no value if it is empty.
inline value text_or_null(std::string words) {
  return words.empty() ? value{} : value{std::move(words)};
}

}  // namespace detail

/// On one line, and safe for a terminal.
std::string to_string(const value& shown);

/// Compact JSON, with floats in their shortest form. Always valid UTF-8 without control characters.
std::string to_json(const value& shown);

}  // namespace hart

/// @cond
extern template class std::vector<hart::value>;
extern template class std::vector<hart::named_value>;
/// @endcond

template <>
struct fmt::formatter<hart::value> : hart::detail::to_string_formatter<hart::value> {};
