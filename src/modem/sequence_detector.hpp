#pragma once

#include "modem/tone_history.hpp"

namespace hart::modem::detail {

inline constexpr int bits_per_character = 11;

/// The likeliest bits of a character at one timing, and how well they explain the signal.
struct reading {
  double start = 0;      ///< In ticks, as assumed.
  double bit_ticks = 0;  ///< As assumed.
  unsigned bits = 0;     ///< The start bit is the lowest.

  double amplitude = 0;    ///< The mean correlation of a bit.
  double fit = 0;          ///< The share of the energy that these bits explain.
  double lead_share = 0;   ///< The strength of the mark before the start bit, beside `amplitude`.
  double start_share = 0;  ///< That of the start bit.

  double lateness = 0;         ///< By how many ticks the character's middle was assumed too late.
  double lateness_weight = 0;  ///< The inverse of that figure's variance at an Eb/N0 of 1.
  double clock_error = 0;      ///< By what share the sender is faster than assumed.

  double noise = 0;  ///< The sum of `noise_count` estimates of the noise power in a correlation.
  int noise_count = 0;

  [[nodiscard]] bool has_start_bit() const noexcept { return (bits & 1U) == 0; }
};

/// Decides all eleven bits together, using the continuity of their phase and nothing about their
/// meaning. `history` must reach from a bit before `start` to a tick past the character.
reading read_character(const tone_history& history, double start, double bit_ticks) noexcept;

}  // namespace hart::modem::detail
