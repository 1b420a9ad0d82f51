#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hart {

/// Bytes that their holder owns.
using bytes = std::vector<std::uint8_t>;

/// Bytes that belong to someone else.
using byte_view = std::span<const std::uint8_t>;

/// Upper-case hex, with `separator` between the bytes.
std::string to_hex(byte_view data, std::string_view separator = "");

/// Reads hex as people paste it: any case, `0x` prefixes, and spaces, commas, colons or dashes.
/// Errors: throws `errc::invalid_value`, naming the first thing that is not a whole byte.
bytes from_hex(std::string_view hex);

}  // namespace hart
