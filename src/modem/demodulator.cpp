#include <hart/model/error.hpp>
#include <hart/modem/demodulator.hpp>

#include "modem/character_finder.hpp"
#include "modem/resampler.hpp"
#include "modem/signal.hpp"
#include "modem/tone_history.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

namespace hart::modem {

struct demodulator::stages {
  explicit stages(const demodulator_options& options)
      : sample_rate{options.sample_rate},
        resampler{options.sample_rate},
        finder{history, options.volts_full_scale} {}

  double sample_rate;
  detail::resampler resampler;
  std::array<float, detail::tone_history::longest_block> block{};
  detail::tone_history history;
  detail::character_finder finder;
  float last_sample = 0;
};

demodulator::demodulator(const demodulator_options& options) {
  detail::check_sample_rate(options.sample_rate);
  if (const double volts = options.volts_full_scale.value_or(1);
      !std::isfinite(volts) || volts <= 0) {
    throw error{errc::invalid_value,
                fmt::format("full scale cannot be {} V: it must be a number above 0", volts)};
  }
  stages_ = std::make_unique<stages>(options);
}

demodulator::demodulator(demodulator&&) noexcept = default;
demodulator& demodulator::operator=(demodulator&&) noexcept = default;
demodulator::~demodulator() = default;

void demodulator::feed(std::span<const float> samples, listener& events) {
  if (samples.empty()) return;
  stages_->last_sample = samples.back();
  for (;;) {
    const std::span room = std::span{stages_->block}.first(stages_->history.room());
    const std::span ticks = stages_->resampler.convert(samples, room);
    stages_->history.append(ticks);
    stages_->finder.advance(events);
    if (ticks.size() < room.size()) return;
  }
}

void demodulator::finish(listener& events) {
  // Long enough to push a whole character through, too short to complete one that was cut.
  constexpr double padding_seconds = 0.003;
  // The last value is held, since a step from a DC level would drown the last bit.
  const float held = stages_->last_sample;
  const auto count = static_cast<int>(padding_seconds * stages_->sample_rate);
  for (int sample = 0; sample < count; ++sample) feed({&held, 1}, events);
  stages_->finder.end_carrier(events);
}

signal_quality demodulator::quality() const noexcept { return stages_->finder.quality(); }

}  // namespace hart::modem
