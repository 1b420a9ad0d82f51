#pragma once

#include <hart/modem/demodulator.hpp>

#include "modem/carrier.hpp"
#include "modem/tone_history.hpp"

#include <optional>

namespace hart::modem::detail {

/// Decides where carriers and characters begin and end, and tells the listener.
class character_finder {
 public:
  /// `history` must outlive the finder.
  character_finder(const tone_history& history, std::optional<double> volts_full_scale) noexcept
      : history_{history}, volts_full_scale_{volts_full_scale} {}

  /// Goes as far as the history allows.
  void advance(demodulator::listener& events);

  /// Ends the carrier, if there is one.
  void end_carrier(demodulator::listener& events);

  [[nodiscard]] signal_quality quality() const noexcept;

 private:
  enum class state { no_carrier, character_due, idle_mark };

  void read_due_character(demodulator::listener& events);
  void try_edge(demodulator::listener& events);
  void report(const reading& heard, double start, demodulator::listener& events);
  [[nodiscard]] bool carrier_may_start() const noexcept;
  [[nodiscard]] bool space_may_start() const noexcept;
  [[nodiscard]] bool carrier_has_faded() const noexcept;
  [[nodiscard]] std::int64_t best_edge(std::int64_t from, std::int64_t to) const noexcept;
  [[nodiscard]] reading read_near(std::int64_t edge, double bit_ticks) const noexcept;

  const tone_history& history_;
  std::optional<double> volts_full_scale_;
  state state_ = state::no_carrier;
  std::int64_t cursor_ = tone_history::origin;  // No start bit lies before it.
  carrier carrier_;
  bool loud_enough_ = false;
};

}  // namespace hart::modem::detail
