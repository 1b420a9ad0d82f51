#include "audio/audio_stream.hpp"

#include <hart/model/text.hpp>
#include <hart/modem/demodulator.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>
#include <vector>

namespace hart::detail {
namespace {

using namespace std::chrono_literals;

// How often the card is served: under half a character. A timer does it, because the descriptors
// of some ALSA plugins are always ready.
constexpr duration card_interval = 4ms;

// Follows each frame, so that a card which is stopped, or runs dry, loses only silence.
constexpr duration silent_tail = 60ms;

// How long a card may make no progress before it counts as stuck.
constexpr duration longest_card_stall = 2s;

// No card's clock is this fast. A source with no clock, such as a file, is held to it.
constexpr double fastest_card_clock = 1.02;

double samples_in(duration span, const card_settings& card) {
  return modem::signal_time{span}.count() * card.rate;
}

error stuck_card_error(std::string_view device, std::string_view doing) {
  return error{errc::port_lost,
               fmt::format("sound device {} has stopped {}: unplug it and plug it in again",
                           in_quotes(device), doing)};
}

// Turns what a card records into characters.
class card_receiver final : private modem::demodulator::listener {  // NOLINT(*-class-destructor)
 public:
  /// In order; a bad character has no value.
  using characters = std::vector<std::optional<std::uint8_t>>;

  explicit card_receiver(const audio_settings& settings)
      : settings_{settings.card},
        options_{static_cast<double>(settings_.rate), settings.volts_full_scale},
        demodulator_{options_},
        block_(std::bit_floor(static_cast<std::size_t>(samples_in(card_interval, settings_)))) {}

  void restart(time_point now) {
    demodulator_ = modem::demodulator{options_};
    heard_.clear();
    last_served_ = last_sound_ = now;
  }

  characters serve(sound_card& card, time_point now) {
    const double earned = samples_in(now - std::exchange(last_served_, now), settings_);
    allowance_ = std::min(allowance_ + (earned * fastest_card_clock),
                          samples_in(2 * card_buffer_time, settings_));
    const auto block_size = static_cast<double>(block_.size());
    while (allowance_ >= block_size) {
      const sound_card::capture outcome = card.read(block_);
      if (outcome == sound_card::capture::not_yet) break;
      if (outcome == sound_card::capture::overrun) {
        // No frame may be joined across the hole, and the line cannot be taken for quiet.
        demodulator_ = modem::demodulator{options_};
        heard_.emplace_back();
        last_sound_ = now;
        break;
      }
      allowance_ -= block_size;
      last_sound_ = now;
      demodulator_.feed(block_, *this);
    }
    if (now - last_sound_ >= longest_card_stall) {
      throw stuck_card_error(settings_.capture_device, "recording");
    }
    return std::exchange(heard_, {});
  }

 private:
  void on_character(const modem::character& heard) override {
    heard_.emplace_back();
    if (!heard.parity_error && !heard.framing_error) heard_.back() = heard.value;
  }

  void on_carrier_end(bool /*too_weak*/) override {}

  card_settings settings_;
  modem::demodulator_options options_;
  modem::demodulator demodulator_;
  std::vector<float> block_;
  characters heard_;
  double allowance_ = 0;  ///< The samples that the clock allows to be read.
  time_point last_served_;
  time_point last_sound_;
};

// Plays frames. The card stands still between them, so that no queued silence delays the next.
class card_transmitter {
 public:
  explicit card_transmitter(const audio_settings& settings)
      : settings_{settings.card},
        options_{static_cast<double>(settings_.rate), settings.level},
        tail_size_{static_cast<std::size_t>(samples_in(silent_tail, settings_))} {}

  void forget() noexcept { phase_ = phase::idle; }

  void load(byte_view frame) {
    if (phase_ == phase::loaded || phase_ == phase::frame) {
      throw std::logic_error{"the last frame has not been sent yet"};
    }
    sound_ = modem::modulate(frame, options_);
    length_ = std::chrono::ceil<duration>(
        modem::signal_time{static_cast<double>(sound_.size()) / options_.sample_rate});
    sound_.resize(sound_.size() + tail_size_);
    unsent_ = sound_;
    needs_stop_ = std::exchange(phase_, phase::loaded) == phase::tail;
  }

  /// True once for each frame, when it has left.
  bool serve(sound_card& card, time_point now) {
    if (phase_ == phase::idle) return false;
    if (phase_ == phase::loaded) {
      if (needs_stop_) card.stop_playing();
      earliest_end_ = now + length_;
      phase_ = phase::frame;
    }
    hand_over(card);
    const bool in_frame = phase_ == phase::frame;
    if (now < earliest_end_ + (in_frame ? duration{} : silent_tail)) return false;
    const std::size_t left = unsent_.size() + card.unplayed();
    const bool overdue = now >= earliest_end_ + longest_card_stall;
    if (in_frame) {
      if (left <= tail_size_) {
        phase_ = phase::tail;
        return true;
      }
      if (overdue) throw stuck_card_error(settings_.playback_device, "playing");
    } else if (left == 0 || overdue) {
      card.stop_playing();
      phase_ = phase::idle;
    }
    return false;
  }

 private:
  enum class phase : std::uint8_t { idle, loaded, frame, tail };

  // After an underrun the rest is dropped: a device ignores a frame that is cut short.
  void hand_over(sound_card& card) {
    while (!unsent_.empty()) {
      const std::size_t taken = card.write(unsent_).value_or(unsent_.size());
      if (taken == 0) return;
      unsent_ = unsent_.subspan(taken);
    }
  }

  card_settings settings_;
  modem::modulator_options options_;
  std::size_t tail_size_;
  phase phase_ = phase::idle;
  bool needs_stop_ = false;
  std::vector<float> sound_;
  std::span<const float> unsent_;
  duration length_{};
  time_point earliest_end_;  ///< Of the frame, whatever the card says.
};

class audio_stream final : public byte_stream {
 public:
  audio_stream(scheduler& loop, std::unique_ptr<sound_card> card, const audio_settings& settings)
      : loop_{loop},
        card_{std::move(card)},
        receiver_{settings},
        transmitter_{settings},
        timer_{loop.make_timer([this] { serve_card(); })} {}
  ~audio_stream() override { close(); }

  void open(listener& events) override {
    close();
    card_->open();
    receiver_.restart(loop_.now());
    listener_ = std::make_shared<listener*>(&events);
    timer_->expire_at(loop_.now() + card_interval);
  }

  void write(byte_view frame) override {
    if (!listener_) throw error{errc::closed};
    transmitter_.load(frame);
    timer_->expire_at(loop_.now());
  }

  void close() noexcept override {
    if (!listener_) return;
    listener_.reset();
    timer_->cancel();
    transmitter_.forget();
    card_->close();
  }

 private:
  void serve_card() {
    listener& events = **listener_;
    bool sent = false;
    card_receiver::characters heard;
    try {
      sent = transmitter_.serve(*card_, loop_.now());
      heard = receiver_.serve(*card_, loop_.now());
    } catch (const error& cause) {
      close();
      events.on_lost(cause);
      return;
    }
    timer_->expire_at(loop_.now() + card_interval);
    tell(events, heard, sent);
  }

  // Good characters go together, so that a backlog is not taken for a line that has just fallen
  // quiet after the first frame in it.
  void tell(listener& events, const card_receiver::characters& heard, bool sent) {
    const std::weak_ptr still_open = listener_;
    for (auto next = heard.begin(); next != heard.end() && !still_open.expired();) {
      bytes good;
      for (; next != heard.end() && *next; ++next) good.push_back(next->value_or(0));
      if (good.empty()) {
        ++next;
        events.on_bad_character();
      } else {
        events.on_bytes(good);
      }
    }
    if (sent && !still_open.expired()) events.on_sent();
  }

  scheduler& loop_;
  std::unique_ptr<sound_card> card_;
  card_receiver receiver_;
  card_transmitter transmitter_;
  std::unique_ptr<timer> timer_;
  std::shared_ptr<listener*> listener_;  ///< Lasts from `open` to `close`.
};

}  // namespace

std::unique_ptr<byte_stream> make_audio_stream(scheduler& loop, std::unique_ptr<sound_card> card,
                                               const audio_settings& settings) {
  return std::make_unique<audio_stream>(loop, std::move(card), settings);
}

}  // namespace hart::detail
