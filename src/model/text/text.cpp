#include <hart/model/text.hpp>

#include "model/text/charset.hpp"

#include <fmt/core.h>

namespace hart {

std::string printable(std::string_view untrusted) {
  std::string shown;
  while (!untrusted.empty()) {
    const std::string_view before = untrusted;
    const auto character = detail::take_character(untrusted);
    if (!character) untrusted.remove_prefix(1);
    const auto units = before.substr(0, before.size() - untrusted.size());
    if (character && !detail::is_control(*character)) {
      shown += units;
      continue;
    }
    for (const char unit : units)
      shown += fmt::format("\\x{:02X}", static_cast<std::uint8_t>(unit));
  }
  return shown;
}

std::string in_quotes(std::string_view untrusted) {
  constexpr std::size_t longest = 120;
  return fmt::format("'{}{}'", printable(untrusted.substr(0, longest)),
                     untrusted.size() > longest ? "..." : "");
}

}  // namespace hart
