#include "modem/resampler.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>

namespace hart::modem::detail {
namespace {

constexpr double cutoff_hz = 3200;
constexpr double filter_seconds = 0.0018;
constexpr double phases_per_second = 2e6;
constexpr std::size_t lanes = 8;
constexpr std::size_t fewest_taps = 16;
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

// Four samples, in whatever vector registers the target has.
using quad = float __attribute__((vector_size(4 * sizeof(float))));

quad load_quad(const float* from) noexcept {
  quad values;
  std::memcpy(&values, from, sizeof values);
  return values;
}

// `size` is a multiple of `lanes`.
inline float dot_product(const float* left, const float* right, std::size_t size) noexcept {
  quad low = load_quad(left) * load_quad(right);
  quad high = load_quad(left + 4) * load_quad(right + 4);
  for (std::size_t at = lanes; at < size; at += lanes) {
    low += load_quad(left + at) * load_quad(right + at);
    high += load_quad(left + at + 4) * load_quad(right + at + 4);
  }
  low += high;
  low += quad{low[2], low[3], low[0], low[1]};
  return low[0] + low[1];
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

template <std::size_t KnownTaps>
std::size_t resampler::filter(std::span<float> output) noexcept {
  const std::size_t taps = KnownTaps != 0 ? KnownTaps : taps_;
  if (held_size_ < taps) return 0;
  const std::uint64_t end = (held_size_ - taps + 1) * one_sample;
  const float* const held = held_.data();
  const float* const weights = weights_.data();
  std::uint64_t position = position_;
  std::size_t written = 0;
  for (; position < end && written < output.size(); position += step_) {
    const std::uint64_t phase = position % one_sample * phases_ / one_sample;
    output[written++] = dot_product(held + position / one_sample, weights + phase * taps, taps);
  }
  position_ = position;
  return written;
}

std::span<float> resampler::convert(std::span<const float>& input,
                                    std::span<float> output) noexcept {
  std::size_t written = 0;
  for (;;) {
    // At the lowest rates, a loop of known length saves much of the work.
    written += taps_ == fewest_taps ? filter<fewest_taps>(output.subspan(written))
                                    : filter<0>(output.subspan(written));
    if (written == output.size() || input.empty()) return output.first(written);
    refill(input);
  }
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
