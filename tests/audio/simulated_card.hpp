#pragma once

#include "audio/audio_stream.hpp"
#include "audio/sampled_instrument.hpp"

#include <algorithm>
#include <ostream>
#include <random>

namespace hart::test {

/// A sound card and the loop that it is wired to.
struct card_bench {
  unsigned rate = 8000;
  duration reported_delay{};  ///< Of playing.
  duration hidden_delay{};    ///< Of recording.
  float echo = 1;
  float noise = 0;  ///< Its standard deviation.
  duration buffer = detail::card_buffer_time;
  bool unplugged = false;
  bool stuck_recording = false;
  bool stuck_playing = false;
  bool unpaced = false;  ///< Always has silence to give, as a file does.

  std::size_t samples_written = 0;
  std::size_t samples_read = 0;

  /// Names a test.
  friend std::ostream& operator<<(std::ostream& out, const card_bench& bench) {
    const duration round_trip = bench.reported_delay + bench.hidden_delay;
    return out << bench.rate << "Hz_" << round_trip / std::chrono::milliseconds{1} << "ms";
  }
};

/// Moves one sample each way for every sample time of `clock`, with an XgardIQ on the loop.
class simulated_card final : public detail::sound_card {
 public:
  simulated_card(scheduler& clock, card_bench& bench)
      : clock_{clock}, bench_{bench}, device_{"xgardiq", static_cast<double>(bench.rate)} {}

  void open() override {
    if (bench_.unplugged) throw error{errc::port_not_found};
    moved_ = samples(clock_.now().time_since_epoch());
    outward_.assign(samples(bench_.reported_delay), 0);
    inward_.assign(samples(bench_.hidden_delay), 0);
    recorded_.clear();
    stop_playing();
  }

  void close() noexcept override {}

  capture read(std::span<float> block) override {
    catch_up();
    if (recorded_.size() > samples(detail::card_buffer_time)) {
      recorded_.clear();
      return capture::overrun;
    }
    if (bench_.unpaced) recorded_.resize(block.size());
    if (recorded_.size() < block.size()) return capture::not_yet;
    std::ranges::generate(block, [this] { return take(recorded_); });
    bench_.samples_read += block.size();
    return capture::filled;
  }

  std::optional<std::size_t> write(std::span<const float> sound) override {
    catch_up();
    if (playing_ && queued_.empty()) return std::nullopt;
    const auto taken = sound.first(std::min(sound.size(), samples(bench_.buffer) - queued_.size()));
    queued_.insert(queued_.end(), taken.begin(), taken.end());
    playing_ = true;
    bench_.samples_written += taken.size();
    return taken.size();
  }

  std::size_t unplayed() override {
    catch_up();
    if (!queued_.empty()) return queued_.size() + outward_.size();
    return outward_.size() - std::min(outward_.size(), dry_for_);
  }

  void stop_playing() override {
    queued_.clear();
    playing_ = false;
  }

 private:
  [[nodiscard]] std::size_t samples(duration span) const {
    return static_cast<std::size_t>(span * bench_.rate / std::chrono::seconds{1});
  }

  static float take(std::deque<float>& from) {
    const float sample = from.front();
    from.pop_front();
    return sample;
  }

  void catch_up() {
    if (bench_.unplugged) throw error{errc::port_lost};
    for (const auto due = samples(clock_.now().time_since_epoch()); moved_ < due; ++moved_) {
      const bool dry = queued_.empty() || bench_.stuck_playing;
      dry_for_ = dry ? dry_for_ + 1 : 0;
      outward_.push_back(dry ? 0 : take(queued_));
      const float played = take(outward_);
      const float noise = bench_.noise * gauss_(random_);
      const float at_device = played + noise;
      device_.hear({&at_device, 1});
      inward_.push_back((played * bench_.echo) + device_.next_sample() + noise);
      const float arrived = take(inward_);
      if (!bench_.stuck_recording) recorded_.push_back(arrived);
    }
  }

  scheduler& clock_;
  card_bench& bench_;
  sampled_instrument device_;
  std::deque<float> queued_, outward_, inward_, recorded_;
  std::size_t moved_ = 0;
  std::size_t dry_for_ = 0;
  bool playing_ = false;
  std::mt19937 random_{1200};  // NOLINT(cert-*): every run is to be the same.
  std::normal_distribution<float> gauss_;
};

}  // namespace hart::test
