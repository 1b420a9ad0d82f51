#pragma once

#include <hart/modem/demodulator.hpp>

#include "modem/sequence_detector.hpp"

namespace hart::modem::detail {

/// What one sender's characters have shown so far: its level, noise, clock and timing.
class carrier {
 public:
  /// Learns from a character that came when expected. Returns the best estimate of its start.
  double follow(const reading& heard) noexcept;

  /// As `follow`, for the first character or one behind a gap.
  double resume(const reading& heard) noexcept;

  /// Where the next character starts if there is no gap.
  [[nodiscard]] double next_start() const noexcept { return next_start_; }
  [[nodiscard]] double bit_ticks() const noexcept { return bit_ticks_; }
  [[nodiscard]] double amplitude() const noexcept { return amplitude_; }

  /// Whether `heard`, read at `next_start`, is so much as expected that no other timing need be
  /// tried.
  [[nodiscard]] bool confirms(const reading& heard) const noexcept;

  /// Whether `other` is so much likelier than `on_time` that the timing should be given up.
  [[nodiscard]] bool prefers(const reading& other, const reading& on_time) const noexcept;

  /// Whether `heard` has a level that this sender could have.
  [[nodiscard]] bool matches_level(const reading& heard) const noexcept;

  /// The level is in samples.
  [[nodiscard]] signal_quality quality() const noexcept;

 private:
  double learn(const reading& heard, double timing_gain) noexcept;
  [[nodiscard]] double noise_to_signal() const noexcept;

  double next_start_ = 0;
  double timing_variance_ = 0;  // Of `next_start_`, at an Eb/N0 of 1.
  double drift_ = 0;            // Ticks a character, if the bit clock is not that of the tones.
  double bit_ticks_ = ticks_per_bit;
  double amplitude_ = 0;
  double noise_ = 0;
  double noise_count_ = 0;
  double characters_ = 0;
  double clock_count_ = 0;
};

}  // namespace hart::modem::detail
