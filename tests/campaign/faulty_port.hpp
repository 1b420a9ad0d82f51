#pragma once

#include <hart/transport/byte_stream.hpp>

#include "campaign/weather.hpp"

#include <deque>

namespace hart::campaign {

/// What goes wrong between a wire and the master: bit errors, input in clumps, and a lost port.
class faulty_port final : public byte_stream, private byte_stream::listener {
 public:
  /// `on_character` sees all that the master is given: a value, or none for a parity error, and
  /// whether bit errors have changed it.
  using observer = std::function<void(std::optional<std::uint8_t>, bool)>;

  faulty_port(scheduler& clock, weather& sky, std::unique_ptr<byte_stream> wire, bool has_parity,
              observer on_character = {});

  void open(byte_stream::listener& events) override;
  void write(byte_view frame) override;
  void close() noexcept override;

  /// As if this had come from the wire.
  void on_bytes(byte_view received) override;

 private:
  struct character {
    std::optional<std::uint8_t> value;
    bool changed = false;
  };

  void on_bad_character() override { hold({}); }
  void on_sent() override { events_->on_sent(); }
  void on_lost(const error& cause) override { events_->on_lost(cause); }

  character with_errors(std::uint8_t value);
  void hold(character heard);
  void deliver();
  void unplug();

  scheduler& clock_;
  weather& sky_;
  std::unique_ptr<byte_stream> wire_;
  bool has_parity_;
  observer on_character_;
  std::unique_ptr<timer> unplug_;
  std::unique_ptr<timer> clump_;
  byte_stream::listener* events_ = nullptr;
  std::deque<character> held_;
  duration latency_{};
  unsigned good_characters_ = 0;
  unsigned bit_errors_ = 0;
  time_point unplugged_until_{};
};

}  // namespace hart::campaign
