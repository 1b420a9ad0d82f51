#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace hart::modem::detail {

/// The rate of everything behind the resampler. Its times are counted in these ticks.
inline constexpr double tick_rate = 9600;
inline constexpr int ticks_per_bit = 8;

/// Brings any rate to `tick_rate` through a polyphase low-pass, with no shift in time.
class resampler {
 public:
  explicit resampler(double sample_rate);

  /// Takes from the front of `input` until it is empty or `output` is full.
  /// Returns the part of `output` that was written.
  std::span<float> convert(std::span<const float>& input, std::span<float> output) noexcept;

 private:
  template <std::size_t KnownTaps>
  std::size_t filter(std::span<float> output) noexcept;
  void refill(std::span<const float>& input) noexcept;

  std::size_t taps_;
  std::size_t phases_;
  std::uint64_t step_;          // Samples a tick, with 32 bits of fraction.
  std::uint64_t position_ = 0;  // Of the next tick's first tap in `held_`, likewise.
  std::vector<float> weights_;
  std::vector<float> held_;
  std::size_t held_size_;
};

}  // namespace hart::modem::detail
