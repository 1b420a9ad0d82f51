#include "model/text/charset.hpp"

#include <hart/model/error.hpp>

#include <fmt/core.h>

#include <array>
#include <bit>

namespace hart::detail {
namespace {

[[noreturn]] void too_long(std::size_t room) {
  throw error{errc::invalid_value, fmt::format("is too long: at most {} characters fit", room)};
}

}  // namespace

std::optional<char32_t> take_character(std::string_view& utf8) noexcept {
  const auto lead = static_cast<std::uint8_t>(utf8.front());
  const auto size = lead < 0x80 ? 1U : static_cast<unsigned>(std::countl_one(lead));
  if (size > 4 || size > utf8.size() || (size == 1 && lead >= 0x80)) return std::nullopt;
  char32_t character = size == 1 ? lead : lead & (0x7FU >> size);
  for (const char unit : utf8.substr(1, size - 1)) {
    const auto byte = static_cast<std::uint8_t>(unit);
    if ((byte & 0xC0U) != 0x80U) return std::nullopt;
    character = character << 6U | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < smallest[size] || character > 0x10FFFF || surrogate) return std::nullopt;
  utf8.remove_prefix(size);
  return character;
}

bool is_control(char32_t character) noexcept {
  return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
         (character >= 0x202A && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069);
}

bytes to_packed_ascii(std::string_view utf8, std::size_t size) {
  for (const char character : utf8) {
    if (character < ' ' || character > '_') {
      throw error{errc::invalid_value,
                  "cannot be sent as packed ASCII, which has only capital letters, digits, space "
                  "and !\"#$%&'()*+,-./:;<=>?@[\\]^_"};
    }
  }
  const std::size_t room = size / 3 * 4;
  if (utf8.size() > room) too_long(room);
  bytes packed;
  for (std::size_t first = 0; first < room; first += 4) {
    unsigned group = 0;
    for (std::size_t index = first; index < first + 4; ++index) {
      group =
          group << 6U | (static_cast<unsigned>(index < utf8.size() ? utf8[index] : ' ') & 0x3FU);
    }
    for (const unsigned shift : {16U, 8U, 0U}) {
      packed.push_back(static_cast<std::uint8_t>(group >> shift));
    }
  }
  return packed;
}

std::string from_packed_ascii(byte_view packed) {
  std::string ascii;
  for (; packed.size() >= 3; packed = packed.subspan(3)) {
    const unsigned group = unsigned{packed[0]} << 16U | unsigned{packed[1]} << 8U | packed[2];
    for (const unsigned shift : {18U, 12U, 6U, 0U}) {
      const unsigned code = group >> shift & 0x3FU;
      ascii += static_cast<char>(code < 0x20 ? code + 0x40 : code);
    }
  }
  ascii.erase(ascii.find_last_not_of(' ') + 1);
  return ascii;
}

bytes to_latin1(std::string_view utf8, std::size_t size) {
  bytes latin1;
  while (!utf8.empty()) {
    if (latin1.size() == size) too_long(size);
    const auto character = take_character(utf8);
    if (!character) throw error{errc::invalid_value, "is not valid UTF-8"};
    if (*character == 0 || *character > 0xFF) {
      throw error{errc::invalid_value, "has a character that Latin-1 text cannot hold"};
    }
    latin1.push_back(static_cast<std::uint8_t>(*character));
  }
  latin1.resize(size);
  return latin1;
}

std::string from_latin1(byte_view latin1) {
  std::string utf8;
  for (const std::uint8_t byte : latin1) {
    if (byte == 0) break;
    if (byte >= 0x80) utf8 += static_cast<char>(0xC0U | byte >> 6U);
    utf8 += static_cast<char>(byte >= 0x80 ? 0x80U | (byte & 0x3FU) : byte);
  }
  return utf8;
}

}  // namespace hart::detail
