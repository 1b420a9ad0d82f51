#include "campaign/faulty_port.hpp"

#include <bit>
#include <utility>

namespace hart::campaign {

using namespace std::chrono_literals;

faulty_port::faulty_port(scheduler& clock, weather& sky, std::unique_ptr<byte_stream> wire,
                         bool has_parity, observer on_character)
    : clock_{clock},
      sky_{sky},
      wire_{std::move(wire)},
      has_parity_{has_parity},
      on_character_{std::move(on_character)},
      unplug_{clock.make_timer([this] { unplug(); })},
      clump_{clock.make_timer([this] { deliver(); })} {}

void faulty_port::open(byte_stream::listener& events) {
  if (clock_.now() < unplugged_until_) throw error{errc::port_not_found};
  events_ = &events;
  wire_->open(*this);
}

void faulty_port::write(byte_view frame) {
  latency_ = sky_.strikes("input in clumps") ? sky_.up_to(16ms) : 0ms;
  bit_errors_ = sky_.strikes("bit errors") ? 1 + sky_.below(4) : 0;
  good_characters_ = sky_.below(30);
  if (sky_.strikes("port loss")) {
    const time_point moment = clock_.now() + sky_.up_to(600ms);
    unplug_->expire_at(moment);
    sky_.lasts_until(moment + 1s);
  }
  wire_->write(frame);
}

void faulty_port::close() noexcept {
  events_ = nullptr;
  held_.clear();
  unplug_->cancel();
  clump_->cancel();
  wire_->close();
}

void faulty_port::on_bytes(byte_view received) {
  for (const std::uint8_t value : received) hold(with_errors(value));
}

// One or two errors a character, so that some get past the parity bit.
faulty_port::character faulty_port::with_errors(std::uint8_t value) {
  if (bit_errors_ == 0 || good_characters_-- != 0) return {value};
  good_characters_ = sky_.below(6);
  unsigned flips = 0;
  for (unsigned count = 1 + sky_.below(2); count != 0 && bit_errors_ != 0; --count, --bit_errors_) {
    flips |= 1U << sky_.below(8);
  }
  if (has_parity_ && std::popcount(flips) % 2 != 0) return {};
  return {static_cast<std::uint8_t>(value ^ flips), true};
}

void faulty_port::hold(character heard) {
  if (events_ == nullptr) return;
  if (held_.empty()) clump_->expire_at(clock_.now() + latency_);
  held_.push_back(heard);
}

void faulty_port::deliver() {
  bytes run;
  for (const character& each : std::exchange(held_, {})) {
    if (on_character_) on_character_(each.value, each.changed);
    if (each.value) {
      run.push_back(*each.value);
      continue;
    }
    if (!run.empty()) events_->on_bytes(std::exchange(run, {}));
    events_->on_bad_character();
  }
  if (!run.empty()) events_->on_bytes(run);
}

// For longer than the request that may still be on the wire.
void faulty_port::unplug() {
  byte_stream::listener* const events = events_;
  unplugged_until_ = clock_.now() + 300ms + sky_.up_to(700ms);
  close();
  events->on_lost(error{errc::port_lost});
}

}  // namespace hart::campaign
