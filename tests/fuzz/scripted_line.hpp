#pragma once

#include <hart/transport/byte_stream.hpp>

#include "fuzz/target.hpp"

namespace hart::fuzz {

/// A line that plays an input. After each write come steps, each a byte that chooses a pause and
/// what is heard then, until one has its top bit set.
class scripted_line final : public byte_stream {
 public:
  /// `seal` makes a frame with a good checksum from the last request and some bytes.
  scripted_line(scheduler& clock, choices& script, bytes (*seal)(byte_view, byte_view))
      : clock_{clock},
        script_{script},
        seal_{seal},
        sent_{clock.make_timer([this] { end_write(); })},
        next_{clock.make_timer([this] { play(); })} {}

  void open(listener& events) override { events_ = &events; }
  void write(byte_view frame) override {
    written_ = copy_of(frame);
    sent_->expire_at(clock_.now());
  }
  void close() noexcept override {
    sent_->cancel();
    next_->cancel();
  }

 private:
  void end_write() {
    plan_step();
    events_->on_sent();
  }

  void plan_step() {
    if (script_.empty()) return;
    step_ = script_.byte();
    next_->expire_at(clock_.now() + std::chrono::milliseconds{1U << (step_ & 7U) * 3 / 2});
  }

  void play() {
    const unsigned kind = step_ >> 3U & 7U;
    const bytes piece = kind < 4 ? copy_of(script_.piece()) : bytes{};
    if (step_ < 0x80) plan_step();
    if (kind < 2) {
      events_->on_bytes(seal_(written_, piece));
    } else if (kind < 4) {
      events_->on_bytes(piece);
    } else if (kind < 6) {
      events_->on_bytes(bytes{written_});
    } else if (kind == 6) {
      events_->on_bad_character();
    } else {
      close();
      events_->on_lost(error{errc::port_lost});
    }
  }

  scheduler& clock_;
  choices& script_;
  bytes (*seal_)(byte_view, byte_view);
  std::unique_ptr<timer> sent_;
  std::unique_ptr<timer> next_;
  listener* events_ = nullptr;
  bytes written_;
  unsigned step_ = 0;
};

}  // namespace hart::fuzz
