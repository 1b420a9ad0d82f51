#include "modem/carrier.hpp"

#include <algorithm>

namespace hart::modem::detail {
namespace {

constexpr double averaged_characters = 32;
constexpr double largest_clock_error = 0.03;
constexpr double timing_wander = 0.15;  // The variance that each character adds.
constexpr double drift_gain = 0.04;
constexpr double best_noise_to_signal = 1e-6;
constexpr double assumed_noise_to_signal = 0.03;

// The correlation of a bit at 1 peak to peak, less what the filters take.
constexpr double amplitude_per_level = 0.99 * ticks_per_bit / 4;

}  // namespace

double carrier::follow(const reading& heard) noexcept {
  const double gain = timing_variance_ / (timing_variance_ + 1 / heard.lateness_weight);
  drift_ = std::clamp(drift_ - drift_gain * heard.lateness, -1.0, 1.0);
  return learn(heard, gain);
}

double carrier::resume(const reading& heard) noexcept {
  // Behind a gap there may be another sender, with another clock.
  if (heard.start - next_start_ > 2 * bit_ticks_) clock_count_ = std::min(clock_count_, 2.0);
  return learn(heard, 1);
}

double carrier::learn(const reading& heard, double timing_gain) noexcept {
  characters_ = std::min(characters_ + 1, averaged_characters);
  clock_count_ = std::min(clock_count_ + 1, averaged_characters);
  amplitude_ += (heard.amplitude - amplitude_) / characters_;
  noise_ += heard.noise;
  noise_count_ += heard.noise_count;
  bit_ticks_ = std::clamp(heard.bit_ticks * (1 - heard.clock_error / clock_count_),
                          ticks_per_bit / (1 + largest_clock_error),
                          ticks_per_bit / (1 - largest_clock_error));

  constexpr double half = bits_per_character / 2.0;
  const double middle = heard.start + half * heard.bit_ticks - timing_gain * heard.lateness;
  next_start_ = middle + half * bit_ticks_ + drift_;
  timing_variance_ = timing_gain / heard.lateness_weight + timing_wander + 1 / clock_count_;
  return middle - half * bit_ticks_;
}

bool carrier::confirms(const reading& heard) const noexcept {
  return heard.start_share > 0.6 && heard.amplitude > 0.85 * amplitude_ &&
         std::abs(heard.lateness) < 0.6;
}

bool carrier::prefers(const reading& other, const reading& on_time) const noexcept {
  constexpr double least_log_likelihood = 6;
  const double gain = (other.amplitude - on_time.amplitude) / amplitude_;
  return 2 * (bits_per_character + 1) * gain > least_log_likelihood * noise_to_signal();
}

bool carrier::matches_level(const reading& heard) const noexcept {
  return heard.amplitude > 0.6 * amplitude_ && heard.amplitude < 1.5 * amplitude_;
}

double carrier::noise_to_signal() const noexcept {
  if (noise_count_ == 0) return assumed_noise_to_signal;
  return std::max(noise_ / noise_count_ / (amplitude_ * amplitude_), best_noise_to_signal);
}

signal_quality carrier::quality() const noexcept {
  if (characters_ == 0) return {};
  return {.level = amplitude_ / amplitude_per_level,
          .frequency_error = 100 * (ticks_per_bit / bit_ticks_ - 1),
          .signal_to_noise = -10 * std::log10(noise_to_signal())};
}

}  // namespace hart::modem::detail
