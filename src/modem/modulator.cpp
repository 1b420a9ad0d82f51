#include <hart/modem/modulator.hpp>

#include "modem/signal.hpp"

#include <cmath>
#include <numbers>

namespace hart::modem {

std::vector<float> modulate(byte_view wire, const modulator_options& options) {
  // HART allows five bits for the carrier to start, and three to stop.
  constexpr std::size_t start_bits = 4;
  constexpr std::size_t stop_bits = 2;
  // The level rises and falls within those, which keeps a coupling transformer from ringing.
  constexpr double ramp_bits = 0.5;

  detail::check_sample_rate(options.sample_rate);
  if (std::isnan(options.level) || options.level <= 0 || options.level > 1) {
    throw error{errc::invalid_value,
                fmt::format("the level is {}, but must be above 0 and at most 1", options.level)};
  }
  std::vector<bool> bits(start_bits, true);
  for (const std::uint8_t value : wire) {
    const detail::character_bits more = detail::bits_of(value);
    bits.insert(bits.end(), more.begin(), more.end());
  }
  bits.insert(bits.end(), stop_bits, true);

  const double bits_per_sample = detail::bit_rate / options.sample_rate;
  const auto length = static_cast<double>(bits.size());
  std::vector<float> samples;
  double cycles_before = 0;
  double edge = 0;
  for (const bool mark : bits) {
    const double cycles_per_bit = (mark ? detail::mark_hz : detail::space_hz) / detail::bit_rate;
    for (;;) {
      const double at = static_cast<double>(samples.size()) * bits_per_sample;
      if (at >= edge + 1) break;
      const double envelope = std::min({1.0, at / ramp_bits, (length - at) / ramp_bits});
      const double cycles = cycles_before + (at - edge) * cycles_per_bit;
      samples.push_back(
          static_cast<float>(options.level * envelope * std::sin(2 * std::numbers::pi * cycles)));
    }
    cycles_before = std::fmod(cycles_before + cycles_per_bit, 1.0);
    edge += 1;
  }
  return samples;
}

}  // namespace hart::modem
