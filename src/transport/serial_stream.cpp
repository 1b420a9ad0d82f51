#include <hart/model/text.hpp>

#include "transport/serial_device.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

namespace hart::detail {
namespace {

using namespace std::chrono_literals;

// Under one bit at 1200 bit/s, so that the key is released before the reply starts.
constexpr duration poll_interval = 500us;

// How far a port may fall behind the wire time before it counts as stuck.
constexpr duration longest_stall = 1s;

// Undoes the marking of `serial_device::read`, whose sequences may be split between reads.
class mark_decoder {
 public:
  /// Adds to `good` what `unit` completes. False if that is a bad character.
  bool decode(std::uint8_t unit, bytes& good) {
    switch (std::exchange(seen_, seen::nothing)) {
      case seen::nothing:
        if (unit == mark) {
          seen_ = seen::mark;
        } else {
          good.push_back(unit);
        }
        return true;
      case seen::mark:
        if (unit == mark) good.push_back(unit);
        if (unit == 0) seen_ = seen::error_mark;
        return unit == mark || unit == 0;
      case seen::error_mark:
        break;
    }
    return false;
  }

 private:
  static constexpr std::uint8_t mark = 0xFF;
  enum class seen : std::uint8_t { nothing, mark, error_mark };
  seen seen_ = seen::nothing;
};

class serial_stream final : public byte_stream {
 public:
  serial_stream(scheduler& loop, std::unique_ptr<serial_device> device,
                const serial_settings& settings)
      : loop_{loop},
        device_{std::move(device)},
        settings_{settings},
        timer_{loop.make_timer([this] { on_timer(); })} {}
  ~serial_stream() override { close(); }

  void open(listener& events) override {
    close();
    device_->open([this] { on_readable(); });
    try {
      set_up_lines();
    } catch (const error&) {
      device_->close();
      throw;
    }
    listener_ = std::make_shared<listener*>(&events);
  }

  void write(byte_view frame) override {
    if (!listener_) throw error{errc::closed};
    if (phase_ != phase::idle) throw std::logic_error{"the last frame has not been sent yet"};
    unsent_.assign(frame.begin(), frame.end());
    try {
      start_sending();
    } catch (const error& cause) {
      failure_ = cause;
      enter(phase::failed, loop_.now());
    }
  }

  bool end_write_early() override {
    if (phase_ != phase::sending || !unsent_.empty() || settings_.rts) return false;
    // The timer is left to run out, as that is cheaper than to disarm it.
    phase_ = phase::idle;
    last_bit_ = {};
    return true;
  }

  std::size_t discard_input() override {
    if (!listener_) return 0;
    try {
      const byte_view marked = read_some();
      bytes dropped;
      for (const std::uint8_t unit : marked) {
        if (!decoder_.decode(unit, dropped)) dropped.push_back(unit);
      }
      return dropped.size();
    } catch (const error&) {
      return 0;  // The next read or write meets the same failure, and reports it.
    }
  }

  [[nodiscard]] bool is_configurable() const noexcept override { return true; }

  void reconfigure(const serial_settings& wanted) override {
    if (phase_ != phase::idle) throw std::logic_error{"the last frame has not been sent yet"};
    serial_settings next = settings_;
    next.baud = wanted.baud;
    next.parity = wanted.parity;
    next.stop_bits = wanted.stop_bits;
    device_->reconfigure(next);
    settings_ = next;
  }

  void close() noexcept override {
    if (!listener_) return;
    listener_.reset();
    timer_->cancel();
    if (std::exchange(phase_, phase::idle) != phase::idle) {
      try {
        key(false);
      } catch (const error&) {  // NOLINT(bugprone-empty-catch): a port that is gone keys nothing.
      }
    }
    decoder_ = {};
    last_bit_ = {};
    device_->close();
  }

 private:
  enum class phase : std::uint8_t { idle, lead, sending, tail, failed };

  void set_up_lines() {
    // Opening asserts RTS, and a modem that obeys it would jam the loop even with keying off.
    const bool idle_level = settings_.rts && settings_.polarity == rts_polarity::inverted;
    if (!settings_.rs485 && !device_->set_line(modem_line::rts, idle_level) && settings_.rts) {
      throw error{errc::port_unsuitable,
                  fmt::format("{} has no RTS line: leave out the rts options, or use another port",
                              in_quotes(device_->path()))};
    }
    device_->set_line(modem_line::dtr, settings_.dtr);
  }

  void key(bool on) {
    if (!settings_.rts) return;
    device_->set_line(modem_line::rts, on == (settings_.polarity == rts_polarity::normal));
  }

  void enter(phase next, time_point until) {
    phase_ = next;
    timer_->expire_at(until);
  }

  void start_sending() {
    key(true);
    if (settings_.rts && settings_.rts_lead > 0ms) {
      enter(phase::lead, loop_.now() + settings_.rts_lead);
    } else {
      hand_over();
    }
  }

  // The system may report an empty queue while a USB adapter still sends, and a pseudo-terminal
  // always does. So the wire time is waited for first, and only then is the system asked.
  void hand_over() {
    const std::size_t taken = device_->write(unsent_);
    unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(taken));
    const time_point now = loop_.now();
    if (taken > 0 || phase_ != phase::sending) {
      last_bit_ = std::max(last_bit_, now) + wire_time(settings_, taken);
    }
    enter(phase::sending, unsent_.empty() ? last_bit_ : now + poll_interval);
  }

  // True once the frame has left and the key is released.
  bool advance() {
    if (phase_ == phase::idle) return false;
    if (phase_ == phase::failed) throw error{failure_};
    if (phase_ == phase::lead) {
      hand_over();
      return false;
    }
    if (phase_ == phase::sending) {
      if (!unsent_.empty() || !device_->drained()) {
        keep_sending();
        return false;
      }
      if (settings_.rts && settings_.rts_tail > 0ms) {
        enter(phase::tail, loop_.now() + settings_.rts_tail);
        return false;
      }
    }
    key(false);
    phase_ = phase::idle;
    return true;
  }

  void keep_sending() {
    if (loop_.now() >= last_bit_ + longest_stall) {
      throw error{errc::port_lost, fmt::format("{} has stopped sending: unplug the adapter and "
                                               "plug it in again",
                                               in_quotes(device_->path()))};
    }
    if (unsent_.empty()) {
      enter(phase::sending, loop_.now() + poll_interval);
    } else {
      hand_over();
    }
  }

  void on_timer() {
    try {
      if (!advance()) return;
    } catch (const error& cause) {
      lose(cause);
      return;
    }
    (*listener_)->on_sent();
  }

  byte_view read_some() { return byte_view{space_}.first(device_->read(space_)); }

  void on_readable() {
    byte_view marked;
    try {
      marked = read_some();
    } catch (const error& cause) {
      lose(cause);
      return;
    }
    deliver(marked);
  }

  void deliver(byte_view marked) {
    listener& events = **listener_;
    const std::weak_ptr still_open = listener_;
    bytes good;
    good.reserve(marked.size());
    for (const std::uint8_t unit : marked) {
      if (decoder_.decode(unit, good)) continue;
      if (!good.empty()) events.on_bytes(std::exchange(good, {}));
      if (still_open.expired()) return;
      events.on_bad_character();
      if (still_open.expired()) return;
    }
    if (!good.empty()) events.on_bytes(good);
  }

  void lose(const error& cause) {
    listener& events = **listener_;
    close();
    events.on_lost(cause);
  }

  scheduler& loop_;
  std::unique_ptr<serial_device> device_;
  serial_settings settings_;
  std::unique_ptr<timer> timer_;
  // Set while open. Shared, so that a call in progress can tell that its listener closed the port.
  std::shared_ptr<listener*> listener_;
  std::array<std::uint8_t, 4096> space_{};
  mark_decoder decoder_;
  phase phase_ = phase::idle;
  bytes unsent_;
  time_point last_bit_;
  error failure_;
};

}  // namespace

std::unique_ptr<byte_stream> make_serial_stream(scheduler& loop,
                                                std::unique_ptr<serial_device> device,
                                                const serial_settings& settings) {
  return std::make_unique<serial_stream>(loop, std::move(device), settings);
}

}  // namespace hart::detail
