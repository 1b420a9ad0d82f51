#pragma once

#include "modem/phasor.hpp"
#include "modem/resampler.hpp"

#include <array>
#include <cstdint>
#include <numbers>
#include <span>

namespace hart::modem::detail {

/// The two tones, in radians a tick, and the ticks after which both repeat.
inline constexpr double mark_speed = 2 * std::numbers::pi * 1200 / tick_rate;
inline constexpr double space_speed = 2 * std::numbers::pi * 2200 / tick_rate;
inline constexpr std::int64_t tone_period = 48;

/// The signal's correlation with each tone, and its energy, over some interval.
struct tone_sums {
  phasor mark;
  phasor space;
  double energy = 0;

  friend tone_sums operator-(const tone_sums& a, const tone_sums& b) noexcept {
    return {a.mark - b.mark, a.space - b.space, a.energy - b.energy};
  }
};

/// Removes DC and hum, and keeps running sums of the recent past, so that the sums over any
/// interval are one subtraction.
class tone_history {
 public:
  /// The tick of the first sample. Silence lies before it, so that looking back is always safe.
  static constexpr std::int64_t origin = tone_period;
  static constexpr std::size_t longest_block = 256;

  tone_history() noexcept;

  /// How many samples `append` takes next. Blocks end at fixed ticks, so that rounding does not
  /// depend on how the input was split.
  [[nodiscard]] std::size_t room() const noexcept {
    return longest_block - static_cast<std::size_t>(now_) % longest_block;
  }

  void append(std::span<const float> samples) noexcept;

  /// The latest tick that has sums. They reach at least `longest_block` back from the last block.
  [[nodiscard]] std::int64_t now() const noexcept { return now_; }

  [[nodiscard]] const tone_sums& until(std::int64_t tick) const noexcept {
    return sums_[static_cast<std::size_t>(tick) % sums_.size()];
  }

  [[nodiscard]] tone_sums between(std::int64_t from, std::int64_t to) const noexcept {
    return until(to) - until(from);
  }

  /// As `until`, between two ticks.
  [[nodiscard]] tone_sums interpolated(double time) const noexcept {
    const auto tick = static_cast<std::int64_t>(time);
    const double share = time - static_cast<double>(tick);
    const tone_sums& base = until(tick);
    const tone_sums step = until(tick + 1) - base;
    return {base.mark + step.mark * share, base.space + step.space * share,
            base.energy + step.energy * share};
  }

  /// Turns a space correlation into the phase of the mark that it took over from at `tick`.
  [[nodiscard]] phasor space_to_mark(std::int64_t tick) const noexcept {
    return space_to_mark_[static_cast<std::size_t>(tick) % tone_period];
  }

 private:
  std::array<tone_sums, 2 * longest_block> sums_{};
  std::array<phasor, tone_period> mark_;
  std::array<phasor, tone_period> space_;
  std::array<phasor, tone_period> space_to_mark_;
  std::array<double, 2> high_pass_{};
  std::int64_t now_ = origin;
};

}  // namespace hart::modem::detail
