#include "modem/character_finder.hpp"

#include <bit>

namespace hart::modem::detail {
namespace {

constexpr std::int64_t one_bit = ticks_per_bit;

// How far past the cursor an edge is sought, and how far a reading from there can reach: two
// ticks of refinement, a character at the slowest clock, and one tick to interpolate.
constexpr std::int64_t edge_window = 9;
constexpr std::int64_t look_ahead = edge_window + 2 + 91 + 1;

// Midway between what HART must hear and what it must ignore.
constexpr double least_volts = 0.1;

// The energy of three bits below which the line is silent: under the last bit of 24-bit sound.
constexpr double least_energy = 1e-13;

// Shares of the energy that must be explained. At an Eb/N0 of 10 dB a signal gives 0.8.
constexpr double edge_fit = 0.55;
constexpr double first_character_fit = 0.64;
constexpr double later_character_fit = 0.4;

bool has_clear_edge(const reading& heard) noexcept {
  return heard.lead_share > 0.35 && heard.start_share > 0.45;
}

}  // namespace

void character_finder::advance(demodulator::listener& events) {
  while (cursor_ + look_ahead <= history_.now()) {
    if (state_ == state::character_due) {
      read_due_character(events);
    } else if (state_ == state::idle_mark && carrier_has_faded()) {
      end_carrier(events);
    } else if (state_ == state::idle_mark ? space_may_start() : carrier_may_start()) {
      try_edge(events);
    } else {
      ++cursor_;
    }
  }
}

void character_finder::end_carrier(demodulator::listener& events) {
  if (state_ == state::no_carrier) return;
  state_ = state::no_carrier;
  events.on_carrier_end(!loud_enough_);
}

signal_quality character_finder::quality() const noexcept {
  signal_quality result = carrier_.quality();
  result.level *= volts_full_scale_.value_or(1);
  return result;
}

void character_finder::read_due_character(demodulator::listener& events) {
  state_ = state::idle_mark;
  const reading on_time = read_character(history_, carrier_.next_start(), carrier_.bit_ticks());
  if (!on_time.has_start_bit()) return;
  if (!carrier_.confirms(on_time)) {
    const reading other = read_near(best_edge(cursor_, cursor_ + edge_window), on_time.bit_ticks);
    if (carrier_.prefers(other, on_time)) return;
  }
  if (on_time.start_share > 0.2 && on_time.fit > later_character_fit &&
      carrier_.matches_level(on_time)) {
    report(on_time, carrier_.follow(on_time), events);
  }
}

void character_finder::try_edge(demodulator::listener& events) {
  const bool in_carrier = state_ != state::no_carrier;
  const std::int64_t edge = best_edge(cursor_, cursor_ + edge_window);
  const reading heard = read_near(edge, in_carrier ? carrier_.bit_ticks() : ticks_per_bit);
  const bool same_sender = in_carrier && carrier_.matches_level(heard);
  if (!has_clear_edge(heard) ||
      heard.fit < (same_sender ? later_character_fit : first_character_fit)) {
    cursor_ = edge + 1;
    return;
  }
  if (!same_sender) {
    end_carrier(events);
    carrier_ = {};
    loud_enough_ = !volts_full_scale_;
  }
  report(heard, carrier_.resume(heard), events);
}

void character_finder::report(const reading& heard, double start, demodulator::listener& events) {
  state_ = state::character_due;
  cursor_ = static_cast<std::int64_t>(carrier_.next_start()) - 2;
  loud_enough_ = loud_enough_ || quality().level >= least_volts;
  if (!loud_enough_) return;
  const unsigned data_and_parity = heard.bits >> 1U & 0x1FFU;
  // The first sample is the middle of its tick.
  const double ticks = start - static_cast<double>(tone_history::origin) - 0.5;
  events.on_character({.value = static_cast<std::uint8_t>(data_and_parity),
                       .parity_error = std::popcount(data_and_parity) % 2 == 0,
                       .framing_error = heard.bits >> (bits_per_character - 1) == 0,
                       .start = signal_time{ticks / tick_rate}});
}

// Two bits of mark and then a space in phase with them, at any level.
bool character_finder::carrier_may_start() const noexcept {
  const tone_sums lead = history_.between(cursor_ - 2 * one_bit, cursor_);
  const tone_sums start = history_.between(cursor_, cursor_ + one_bit);
  const double energy = lead.energy + start.energy;
  const phasor joint = lead.mark + start.space * history_.space_to_mark(cursor_);
  return joint.norm() > edge_fit * 1.5 * ticks_per_bit * energy && energy > least_energy &&
         start.space.norm() > start.mark.norm();
}

bool character_finder::space_may_start() const noexcept {
  const tone_sums start = history_.between(cursor_, cursor_ + one_bit);
  return start.space.norm() > start.mark.norm();
}

bool character_finder::carrier_has_faded() const noexcept {
  const double power = carrier_.amplitude() * carrier_.amplitude();
  const double bit_energy = 2 * power / ticks_per_bit;
  if (history_.between(cursor_ - one_bit, cursor_).energy < 0.05 * bit_energy) return true;
  if (history_.between(cursor_ - 2 * one_bit, cursor_ + one_bit).energy < 1.2 * bit_energy) {
    return true;
  }
  // Something as loud may have taken its place.
  const double idle = static_cast<double>(cursor_) - carrier_.next_start();
  return idle > 2 * bits_per_character * ticks_per_bit &&
         history_.between(cursor_ - 4 * one_bit, cursor_).mark.norm() < 2 * power;
}

std::int64_t character_finder::best_edge(std::int64_t from, std::int64_t to) const noexcept {
  std::int64_t best = from;
  double best_power = 0;
  for (std::int64_t tick = from; tick <= to; ++tick) {
    const phasor lead = history_.between(tick - one_bit, tick).mark;
    const phasor start = history_.between(tick, tick + one_bit).space;
    const double power = (lead + start * history_.space_to_mark(tick)).norm();
    if (power > best_power) {
      best = tick;
      best_power = power;
    }
  }
  return best;
}

reading character_finder::read_near(std::int64_t edge, double bit_ticks) const noexcept {
  const reading rough = read_character(history_, static_cast<double>(edge), bit_ticks);
  if (rough.fit < later_character_fit) return rough;
  return read_character(history_, rough.start - rough.lateness, bit_ticks);
}

}  // namespace hart::modem::detail
