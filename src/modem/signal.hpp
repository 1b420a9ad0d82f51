#pragma once

#include <hart/model/error.hpp>
#include <hart/modem/modulator.hpp>

#include <array>
#include <bit>

namespace hart::modem::detail {

inline constexpr double bit_rate = 1200;
inline constexpr double mark_hz = 1200;
inline constexpr double space_hz = 2200;

/// Start bit, eight data bits from the lowest, odd parity and stop bit.
using character_bits = std::array<bool, 11>;

inline character_bits bits_of(std::uint8_t value) {
  character_bits bits{};
  for (unsigned bit = 0; bit < 8; ++bit) bits[bit + 1] = (value >> bit & 1) != 0;
  bits[9] = std::popcount(value) % 2 == 0;
  bits[10] = true;
  return bits;
}

/// Errors: throws `errc::invalid_value`.
inline void check_sample_rate(double rate) {
  if (rate >= lowest_rate && rate <= highest_rate) return;
  throw error{errc::invalid_value,
              fmt::format("the sample rate is {:g} Hz, but the modem needs {:g} to {:g}", rate,
                          lowest_rate, highest_rate)};
}

}  // namespace hart::modem::detail
