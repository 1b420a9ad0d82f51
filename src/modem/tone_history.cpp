#include "modem/tone_history.hpp"

namespace hart::modem::detail {
namespace {

// A Butterworth high-pass of second order at 300 Hz.
constexpr double high_pass_gain = 0.870330779;
constexpr double high_pass_pole_1 = 1.723776173;
constexpr double high_pass_pole_2 = -0.757546944;

// Keeps the filter from decaying into denormal numbers, which are slow.
constexpr double standing_offset = 1e-20;

// Sums start again from zero this often, to keep their precision.
constexpr std::int64_t rebase_ticks = 4096;

}  // namespace

tone_history::tone_history() noexcept {
  for (std::size_t index = 0; index < mark_.size(); ++index) {
    // A sample stands for the interval from its tick to the next.
    const auto tick = static_cast<double>(index);
    mark_[index] = phasor::at_angle(-mark_speed * (tick + 0.5));
    space_[index] = phasor::at_angle(-space_speed * (tick + 0.5));
    space_to_mark_[index] = phasor::at_angle((space_speed - mark_speed) * tick);
  }
}

void tone_history::append(std::span<const float> samples) noexcept {
  if (samples.empty()) return;
  tone_sums total = until(now_);
  if (now_ % rebase_ticks == 0) {
    for (tone_sums& sums : sums_) sums = sums - total;
    total = {};
  }
  auto [last, before_last] = high_pass_;
  auto tick = static_cast<std::size_t>(now_);
  auto phase = static_cast<std::size_t>(now_ % tone_period);
  for (const float sample : samples) {
    const double state =
        (sample + standing_offset + high_pass_pole_2 * before_last) + high_pass_pole_1 * last;
    const double value = high_pass_gain * ((state - last) - (last - before_last));
    before_last = last;
    last = state;
    total = {total.mark + mark_[phase] * value, total.space + space_[phase] * value,
             total.energy + value * value};
    sums_[++tick % sums_.size()] = total;
    if (++phase == mark_.size()) phase = 0;
  }
  high_pass_ = {last, before_last};
  now_ += std::ssize(samples);
}

}  // namespace hart::modem::detail
