#include <hart/model/text.hpp>

#include "audio/sound_card.hpp"

// ALSA 1.2.8 declares `snd_lib_error_set_local` with no C linkage of its own.
extern "C" {
#include <alsa/asoundlib.h>
}
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdarg>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace hart::detail {
namespace {

using pcm_sample = std::int16_t;
constexpr float pcm_full_scale = std::numeric_limits<pcm_sample>::max();

// Some cards tell their position only once a period, so it bounds the latency.
constexpr std::chrono::microseconds wanted_period{4000};

// Keeps ALSA's messages off standard error: on this thread only, and only while it lives.
class alsa_hush {
 public:
  alsa_hush() noexcept : before_{snd_lib_error_set_local(ignore)} {}
  alsa_hush(const alsa_hush&) = delete;
  alsa_hush& operator=(const alsa_hush&) = delete;
  ~alsa_hush() { snd_lib_error_set_local(before_); }

 private:
  static void ignore(const char* /*file*/, int /*line*/, const char* /*function*/, int /*number*/,
                     const char* /*format*/, va_list /*arguments*/) {}

  snd_local_error_handler_t before_;
};

template <auto Release>
struct released_by {
  void operator()(auto* owned) const noexcept {
    const alsa_hush quiet;
    Release(owned);
  }
};

// The buffer ran over or dry, or the computer slept.
bool is_break_in_sound(long outcome) { return outcome == -EPIPE || outcome == -ESTRPIPE; }

// One direction of a card, open and set up.
class alsa_pcm {
 public:
  alsa_pcm(std::string device, snd_pcm_stream_t direction, const card_settings& settings)
      : device_{std::move(device)}, channels_{std::max(settings.channel, 2U)} {
    snd_pcm_t* opened = nullptr;
    if (const int outcome = snd_pcm_open(&opened, device_.c_str(), direction, SND_PCM_NONBLOCK);
        outcome < 0) {
      throw card_open_error(-outcome, device_,
                            direction == SND_PCM_STREAM_PLAYBACK ? "play" : "record");
    }
    handle_.reset(opened);
    set_up(settings);
  }

  [[nodiscard]] snd_pcm_t* get() const noexcept { return handle_.get(); }
  [[nodiscard]] std::size_t channels() const noexcept { return channels_; }

  /// Gives a count, or throws for an error number.
  [[nodiscard]] std::size_t count(long outcome) const {
    if (outcome == -EAGAIN || outcome == -EINTR) return 0;
    check(outcome);
    return static_cast<std::size_t>(outcome);
  }

  void check(long outcome) const {
    if (outcome >= 0) return;
    throw error{errc::port_lost,
                fmt::format("sound device {} was lost ({}): check that it is still plugged in",
                            in_quotes(device_), snd_strerror(static_cast<int>(outcome)))};
  }

  void start_afresh() const {
    snd_pcm_drop(get());  // If this failure matters, the next call fails too.
    check(snd_pcm_prepare(get()));
  }

 private:
  void require(bool holds, std::string_view what, std::string_view cure) const {
    if (holds) return;
    throw error{errc::port_unsuitable, fmt::format("sound device {} does not offer {}: {}",
                                                   in_quotes(device_), what, cure)};
  }

  // Stereo is asked for where one channel would do, because ALSA makes mono by mixing.
  void set_up(const card_settings& settings) {
    constexpr std::string_view convert = "name it as `plughw:CARD`, which converts";
    snd_pcm_hw_params_t* wish = nullptr;
    check(snd_pcm_hw_params_malloc(&wish));
    const std::unique_ptr<snd_pcm_hw_params_t, released_by<snd_pcm_hw_params_free>> owner{wish};
    require(snd_pcm_hw_params_any(get(), wish) >= 0 &&
                snd_pcm_hw_params_set_access(get(), wish, SND_PCM_ACCESS_RW_INTERLEAVED) >= 0 &&
                snd_pcm_hw_params_set_format(get(), wish, SND_PCM_FORMAT_S16) >= 0,
            "interleaved 16-bit samples", convert);
    require(snd_pcm_hw_params_set_channels_near(get(), wish, &channels_) >= 0 &&
                channels_ >= settings.channel,
            fmt::format("channel {}", settings.channel), "choose a lower `channel`");
    require(snd_pcm_hw_params_set_rate(get(), wish, settings.rate, 0) >= 0,
            fmt::format("{} Hz", settings.rate),
            fmt::format("choose another `rate`, or {}", convert));
    auto period = static_cast<unsigned>(wanted_period.count());
    auto buffer = static_cast<unsigned>(std::chrono::microseconds{card_buffer_time}.count());
    require(snd_pcm_hw_params_set_period_time_near(get(), wish, &period, nullptr) >= 0 &&
                snd_pcm_hw_params_set_buffer_time_near(get(), wish, &buffer, nullptr) >= 0 &&
                snd_pcm_hw_params(get(), wish) >= 0,
            "these settings together", convert);
  }

  std::string device_;
  unsigned channels_;
  std::unique_ptr<snd_pcm_t, released_by<snd_pcm_close>> handle_;
};

class alsa_card final : public sound_card {
 public:
  explicit alsa_card(card_settings settings) : settings_{std::move(settings)} {}

  void open() override {
    const alsa_hush quiet;
    auto output =
        std::make_unique<alsa_pcm>(settings_.playback_device, SND_PCM_STREAM_PLAYBACK, settings_);
    auto input =
        std::make_unique<alsa_pcm>(settings_.capture_device, SND_PCM_STREAM_CAPTURE, settings_);
    input->check(snd_pcm_start(input->get()));
    output_ = std::move(output);
    input_ = std::move(input);
  }

  void close() noexcept override {
    output_.reset();
    input_.reset();
  }

  capture read(std::span<float> block) override {
    const alsa_hush quiet;
    const alsa_pcm& input = *input_;
    snd_pcm_sframes_t outcome = snd_pcm_avail(input.get());
    if (!is_break_in_sound(outcome)) {
      if (input.count(outcome) < block.size()) return capture::not_yet;
      interleaved_.assign(block.size() * input.channels(), 0);
      outcome = snd_pcm_readi(input.get(), interleaved_.data(), block.size());
    }
    if (!is_break_in_sound(outcome) && input.count(outcome) == 0) return capture::not_yet;
    if (std::cmp_not_equal(outcome, block.size())) {
      input.start_afresh();
      input.check(snd_pcm_start(input.get()));
      return capture::overrun;
    }
    for (std::size_t at = 0; at < block.size(); ++at) {
      block[at] = static_cast<float>(own_sample(input, at)) / pcm_full_scale;
    }
    return capture::filled;
  }

  std::optional<std::size_t> write(std::span<const float> samples) override {
    const alsa_hush quiet;
    const alsa_pcm& output = *output_;
    snd_pcm_sframes_t outcome = snd_pcm_avail(output.get());
    if (is_break_in_sound(outcome)) return std::nullopt;
    const std::size_t room = std::min(output.count(outcome), samples.size());
    if (room == 0) return 0;
    interleaved_.assign(room * output.channels(), 0);
    for (std::size_t at = 0; at < room; ++at) {
      own_sample(output, at) = static_cast<pcm_sample>(std::lround(samples[at] * pcm_full_scale));
    }
    outcome = snd_pcm_writei(output.get(), interleaved_.data(), room);
    if (is_break_in_sound(outcome)) return std::nullopt;
    return output.count(outcome);
  }

  std::size_t unplayed() override {
    const alsa_hush quiet;
    const alsa_pcm& output = *output_;
    if (snd_pcm_state(output.get()) == SND_PCM_STATE_XRUN) return 0;
    snd_pcm_sframes_t delay = 0;
    const int outcome = snd_pcm_delay(output.get(), &delay);
    if (is_break_in_sound(outcome)) return 0;
    output.check(outcome);
    return delay > 0 ? static_cast<std::size_t>(delay) : 0;
  }

  void stop_playing() override {
    const alsa_hush quiet;
    output_->start_afresh();
  }

 private:
  pcm_sample& own_sample(const alsa_pcm& pcm, std::size_t frame) {
    return interleaved_[(frame * pcm.channels()) + settings_.channel - 1];
  }

  card_settings settings_;
  std::unique_ptr<alsa_pcm> output_;
  std::unique_ptr<alsa_pcm> input_;
  std::vector<pcm_sample> interleaved_;
};

}  // namespace

std::unique_ptr<sound_card> make_system_card(const card_settings& settings) {
  return std::make_unique<alsa_card>(settings);
}

}  // namespace hart::detail
