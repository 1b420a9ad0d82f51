#include <hart/model/bytes.hpp>
#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include <fmt/core.h>

#include <charconv>

namespace hart {
namespace {

constexpr std::string_view separators = " \t\r\n,:;-";

[[noreturn]] void reject(std::string_view word, std::string_view cause) {
  throw error{errc::invalid_value, fmt::format("{} is not hex: {}", in_quotes(word), cause)};
}

// One run of digits. Behind `0x`, a lone digit is a byte, as in a C array.
void append_digits(bytes& data, std::string_view digits, bool prefixed, std::string_view word) {
  if (digits.empty()) reject(word, "no digits follow 0x");
  if (digits.find_first_not_of("0123456789abcdefABCDEF") != std::string_view::npos) {
    reject(word, "use only the digits 0-9 and A-F");
  }
  const std::size_t width = prefixed && digits.size() == 1 ? 1 : 2;
  if (digits.size() % width != 0) reject(word, "it has an odd number of digits");
  for (; !digits.empty(); digits.remove_prefix(width)) {
    std::from_chars(digits.data(), digits.data() + width, data.emplace_back(), 16);
  }
}

void append_word(bytes& data, std::string_view word) {
  for (auto rest = word; !rest.empty();) {
    const bool prefixed = rest.starts_with("0x") || rest.starts_with("0X");
    if (prefixed) rest.remove_prefix(2);
    const auto next_x = rest.find_first_of("xX");
    const bool more = next_x != std::string_view::npos && next_x > 1 && rest[next_x - 1] == '0';
    const auto digits = more ? rest.substr(0, next_x - 1) : rest;
    append_digits(data, digits, prefixed, word);
    rest.remove_prefix(digits.size());
  }
}

}  // namespace

std::string to_hex(byte_view data, std::string_view separator) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string hex;
  hex.reserve(data.size() * (2 + separator.size()));
  for (const std::uint8_t byte : data) {
    if (!hex.empty()) hex += separator;
    hex += digits[byte >> 4U];
    hex += digits[byte & 0x0FU];
  }
  return hex;
}

bytes from_hex(std::string_view hex) {
  // Web pages and word processors put in no-break spaces and en dashes.
  std::string plain{hex};
  for (const std::string_view typeset : {"\u00A0", "\u2013"}) {
    for (auto at = plain.find(typeset); at != std::string::npos; at = plain.find(typeset, at)) {
      plain.replace(at, typeset.size(), typeset.size(), ' ');
    }
  }
  hex = plain;
  bytes data;
  for (auto start = hex.find_first_not_of(separators); start != std::string_view::npos;) {
    const auto end = hex.find_first_of(separators, start);
    append_word(data, hex.substr(start, end - start));
    start = hex.find_first_not_of(separators, end);
  }
  return data;
}

}  // namespace hart
