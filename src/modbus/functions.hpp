#pragma once

#include <hart/modbus/frame.hpp>

// What the protocol lays down for each function code.
namespace hart::modbus::detail {

inline constexpr std::uint8_t exception_bit = 0x80;

/// The unit, the function and the CRC.
inline constexpr std::size_t frame_overhead = 4;

/// The length of the reply frame that starts with `head`, or, if `head` is too short to tell, a
/// length that it lacks. Empty for a function whose replies only silence ends.
std::optional<std::size_t> reply_length(byte_view head) noexcept;

/// Whether `heard` fits as the reply to `asked`.
bool answers(const frame_view& heard, const frame_view& asked) noexcept;

/// Whether the normal reply is a copy of the request, and so looks like an echo.
bool is_mirrored(std::uint8_t function) noexcept;

/// Whether the function is of no use without its reply.
bool returns_data(std::uint8_t function) noexcept;

/// Errors: throws `errc::value_too_large` if the unit or the data does not fit in a frame.
void check_frame(unit_address unit, byte_view data);

}  // namespace hart::modbus::detail
