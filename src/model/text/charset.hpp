#pragma once

#include <hart/model/bytes.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace hart::detail {

/// Removes and returns the first character of `utf8`. If that is broken, `utf8` is left alone.
std::optional<char32_t> take_character(std::string_view& utf8) noexcept;

/// C0 and C1 controls drive a terminal, and the direction overrides reorder what it shows.
bool is_control(char32_t character) noexcept;

/// Packs into `size` bytes, padded with spaces. Errors: throws `errc::invalid_value`, without
/// quoting the text.
bytes to_packed_ascii(std::string_view utf8, std::size_t size);

/// Without trailing spaces.
std::string from_packed_ascii(byte_view packed);

/// Padded with zeros to `size` bytes. Errors: as `to_packed_ascii`.
bytes to_latin1(std::string_view utf8, std::size_t size);

/// As UTF-8, up to the first zero.
std::string from_latin1(byte_view latin1);

}  // namespace hart::detail
