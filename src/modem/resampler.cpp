#include "modem/resampler.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace hart::modem::detail {
namespace {

constexpr double cutoff_hz = 3200;
constexpr double filter_seconds = 0.0018;
constexpr double phases_per_second = 2e6;
constexpr std::size_t lanes = 8;
constexpr std::size_t refill_size = 1024;
constexpr unsigned fraction_bits = 32;
constexpr std::uint64_t one_sample = std::uint64_t{1} << fraction_bits;

// Keeps every later sum finite. Even 32-bit PCM that was never scaled stays below it.
constexpr float largest_sample = 1e10F;

// A sinc under a Hann window.
double low_pass_weight(double seconds) {
  if (std::abs(seconds) >= filter_seconds / 2) return 0;
  const double angle = 2 * std::numbers::pi * cutoff_hz * seconds;
  const double window = 1 + std::cos(2 * std::numbers::pi * seconds / filter_seconds);
  return angle == 0 ? window : window * std::sin(angle) / angle;
}

// Separate sums, so that a compiler may vectorise without reordering any addition.
float dot_product(const float* left, const float* right, std::size_t size) noexcept {
  std::array<float, lanes> lane_sums{};
  float* const sums = lane_sums.data();
  for (const float* const end = left + size; left != end; left += lanes, right += lanes) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += left[lane] * right[lane];
  }
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

}  // namespace

resampler::resampler(double sample_rate)
    : taps_{lanes * static_cast<std::size_t>(std::ceil(filter_seconds * sample_rate / lanes))},
      phases_{static_cast<std::size_t>(phases_per_second / sample_rate)},
      step_{static_cast<std::uint64_t>(std::llround(sample_rate / tick_rate * one_sample))},
      weights_(taps_ * phases_),
      held_(taps_ + refill_size),
      held_size_{taps_ / 2 - 1} {
  for (std::size_t phase = 0; phase < phases_; ++phase) {
    const double centre = static_cast<double>(held_size_) +
                          (static_cast<double>(phase) + 0.5) / static_cast<double>(phases_);
    const std::span row{&weights_[phase * taps_], taps_};
    float gain = 0;
    for (std::size_t tap = 0; tap < taps_; ++tap) {
      row[tap] =
          static_cast<float>(low_pass_weight((static_cast<double>(tap) - centre) / sample_rate));
      gain += row[tap];
    }
    // With the same gain in every phase, a large DC level does not turn into a tone.
    for (float& weight : row) weight /= gain;
  }
}

std::span<float> resampler::convert(std::span<const float>& input,
                                    std::span<float> output) noexcept {
  std::size_t written = 0;
  while (written < output.size()) {
    const auto first = static_cast<std::size_t>(position_ >> fraction_bits);
    if (first + taps_ <= held_size_) {
      const auto phase = static_cast<std::size_t>(position_ % one_sample * phases_ / one_sample);
      output[written++] = dot_product(&held_[first], &weights_[phase * taps_], taps_);
      position_ += step_;
    } else if (input.empty()) {
      break;
    } else {
      refill(input);
    }
  }
  return output.first(written);
}

void resampler::refill(std::span<const float>& input) noexcept {
  float* const held = held_.data();
  if (held_size_ == held_.size()) {
    const auto spent = static_cast<std::size_t>(position_ >> fraction_bits);
    std::copy(held + spent, held + held_size_, held);
    held_size_ -= spent;
    position_ %= one_sample;
  }
  const std::size_t count = std::min(input.size(), held_.size() - held_size_);
  std::transform(input.data(), input.data() + count, held + held_size_,
                 [](float sample) { return std::abs(sample) <= largest_sample ? sample : 0.0F; });
  held_size_ += count;
  input = input.subspan(count);
}

}  // namespace hart::modem::detail
