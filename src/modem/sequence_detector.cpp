#include "modem/sequence_detector.hpp"

#include <algorithm>
#include <optional>

namespace hart::modem::detail {
namespace {

// The mark before the start bit is read too: it gives the first phase reference.
constexpr std::size_t span_bits = bits_per_character + 1;

// How much of its phase reference a path keeps from one bit to the next.
constexpr double reference_memory = 0.85;

// By a bit's value: its tone, and the phase that it adds (11/6 cycles, or one) at any clock.
constexpr std::array<double, 2> tone_speed{space_speed, mark_speed};
constexpr std::array<phasor, 2> bit_turn{{{0.5, -std::numbers::sqrt3 / 2}, {1, 0}}};

// For each bit and value, the correlation with that tone, in the phase of the bit's beginning.
using correlations = std::array<std::array<phasor, 2>, span_bits>;
using aligned_bits = std::array<phasor, span_bits>;

// Close enough, and cheap, for the angles that a clock error makes in a bit.
phasor small_turn(double radians) noexcept {
  const double square = radians * radians;
  return {1 - square * (0.5 - square * (1.0 / 24)),
          radians * (1 - square * (1.0 / 6 - square * (1.0 / 120)))};
}

// Returns the energy of the same interval.
double correlate(const tone_history& history, double from, double bit_ticks,
                 correlations& found) noexcept {
  const auto whole_periods = static_cast<std::int64_t>(from) / tone_period * tone_period;
  // Taken from the middle of a bit, where a clock error leaves the phase as it is.
  const double offset = from - static_cast<double>(whole_periods) + (bit_ticks - ticks_per_bit) / 2;
  phasor mark = phasor::at_angle(mark_speed * offset);
  phasor space = phasor::at_angle(space_speed * offset);
  const phasor mark_step = small_turn(mark_speed * (bit_ticks - ticks_per_bit));
  const phasor space_step = bit_turn[0] * small_turn(space_speed * (bit_ticks - ticks_per_bit));

  tone_sums before = history.interpolated(from);
  const double energy_before = before.energy;
  for (std::size_t bit = 0; bit < span_bits; ++bit) {
    const tone_sums after = history.interpolated(from + static_cast<double>(bit + 1) * bit_ticks);
    found[bit] = {(after.space - before.space) * space, (after.mark - before.mark) * mark};
    mark = mark * mark_step;
    space = space * space_step;
    before = after;
  }
  return before.energy - energy_before;
}

// On a good line one tone is far the stronger in every bit, and no search is needed.
std::optional<unsigned> obvious_bits(const correlations& found) noexcept {
  constexpr double clear_ratio = 3;
  unsigned bits = 1;
  double least_margin = 1;
  for (std::size_t bit = 1; bit < span_bits; ++bit) {
    const double space = found[bit][0].norm();
    const double mark = found[bit][1].norm();
    bits |= static_cast<unsigned>(mark > space) << bit;
    least_margin =
        std::min(least_margin, std::max(mark, space) - clear_ratio * std::min(mark, space));
  }
  return least_margin > 0 ? std::optional{bits} : std::nullopt;
}

// Viterbi's algorithm over the last bit's value. Each survivor carries its own phase reference,
// and a bit scores by how much it lengthens that reference. Bit 0 of the result is the lead.
unsigned likeliest_bits(const correlations& found) noexcept {
  struct path {
    phasor reference;
    double score;  // Less the length of `reference`.
    unsigned bits;
  };
  const path lead{.reference = found[0][1], .score = 0, .bits = 1};
  std::array paths{lead, lead};
  std::array<double, 2> totals{};
  for (std::size_t bit = 1; bit < span_bits; ++bit) {
    const std::array before = paths;
    for (unsigned value = 0; value < 2; ++value) {
      const std::array sums{before[0].reference + found[bit][value],
                            before[1].reference + found[bit][value]};
      const std::array lengths{sums[0].length(), sums[1].length()};
      const std::size_t best = before[1].score + lengths[1] > before[0].score + lengths[0] ? 1 : 0;
      totals[value] = before[best].score + lengths[best];
      paths[value] = {.reference = sums[best] * (bit_turn[value] * reference_memory),
                      .score = totals[value] - reference_memory * lengths[best],
                      .bits = before[best].bits | value << bit};
    }
  }
  return paths[totals[1] > totals[0] ? 1 : 0].bits;
}

// Takes the modulation out, and returns the sum.
phasor align(const correlations& found, unsigned bits, aligned_bits& aligned) noexcept {
  phasor undo{1, 0};
  phasor sum;
  for (std::size_t bit = 0; bit < span_bits; ++bit) {
    const unsigned value = bits >> bit & 1U;
    aligned[bit] = found[bit][value] * undo;
    sum = sum + aligned[bit];
    undo = undo * bit_turn[value].conjugate();
  }
  return sum;
}

// A bit that is read late shows a phase of its tone's speed times the lateness. Least squares
// over these phases gives the lateness in the middle, and its growth from bit to bit.
void measure_timing(const aligned_bits& aligned, unsigned bits, reading& result) noexcept {
  double sum_x = 0, sum_y = 0, xx = 0, xy = 0, yy = 0, x_phase = 0, y_phase = 0;
  for (std::size_t bit = 0; bit < span_bits; ++bit) {
    const double x = tone_speed[bits >> bit & 1U];
    const double y = x * (static_cast<double>(bit) - span_bits / 2.0);
    sum_x += x;
    sum_y += y;
    xx += x * x;
    xy += x * y;
    yy += y * y;
    x_phase += x * aligned[bit].im;
    y_phase += y * aligned[bit].im;
  }
  xx -= sum_x * sum_x / span_bits;
  xy -= sum_x * sum_y / span_bits;
  yy -= sum_y * sum_y / span_bits;
  const double determinant = xx * yy - xy * xy;
  result.lateness = std::clamp((x_phase * yy - y_phase * xy) / determinant, -2.0, 2.0);
  result.lateness_weight = 2 * determinant / yy;
  result.clock_error = (y_phase * xx - x_phase * xy) / determinant / result.bit_ticks;
}

// Inside a run of marks, away from any edge, two neighbours differ by noise alone.
void measure_noise(const aligned_bits& aligned, unsigned bits, reading& result) noexcept {
  const phasor slip{1, mark_speed * result.bit_ticks * result.clock_error};
  double sum = 0;
  for (std::size_t bit = 1; bit + 2 < span_bits; ++bit) {
    // As a factor, since a branch on random data would be mispredicted.
    const int inside = static_cast<int>((bits >> (bit - 1) & 0xFU) == 0xFU);
    sum += inside * (aligned[bit + 1] - aligned[bit] * slip).norm() / 2;
    result.noise_count += inside;
  }
  result.noise = sum * result.amplitude * result.amplitude;
}

}  // namespace

reading read_character(const tone_history& history, double start, double bit_ticks) noexcept {
  correlations found;
  const double energy = correlate(history, start - bit_ticks, bit_ticks, found);
  const std::optional<unsigned> obvious = obvious_bits(found);
  const unsigned bits = obvious ? *obvious : likeliest_bits(found);
  reading result{.start = start, .bit_ticks = bit_ticks, .bits = bits >> 1U};

  aligned_bits aligned;
  const phasor sum = align(found, bits, aligned);
  if (!result.has_start_bit() || energy <= 0 || sum.norm() == 0) return result;
  const phasor to_unit = sum.conjugate() * (span_bits / sum.norm());
  for (phasor& bit : aligned) bit = bit * to_unit;

  result.amplitude = sum.length() / span_bits;
  result.fit = 2 * sum.norm() / (span_bits * bit_ticks * energy);
  result.lead_share = aligned[0].re;
  result.start_share = aligned[1].re;
  measure_timing(aligned, bits, result);
  measure_noise(aligned, bits, result);
  return result;
}

}  // namespace hart::modem::detail
