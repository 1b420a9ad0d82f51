#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

namespace hart::detail {

/// The base of a `fmt::formatter` for a type whose namespace has `to_string`.
template <class T>
struct to_string_formatter : fmt::formatter<std::string_view> {
  template <class Context>
  auto format(const T& shown, Context& context) const {
    return fmt::formatter<std::string_view>::format(to_string(shown), context);
  }
};

}  // namespace hart::detail
