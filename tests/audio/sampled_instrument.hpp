#pragma once

#include <hart/model/virtual_clock.hpp>
#include <hart/modem/frame_receiver.hpp>
#include <hart/sim/links.hpp>

#include "transport/recorder.hpp"

#include <deque>

namespace hart::test {

/// A simulated instrument that hears and answers in samples, and knows no other time.
class sampled_instrument {
 public:
  sampled_instrument(const std::string& name, double rate)
      : rate_{rate},
        wire_{sim::make_loop(clock_, {name})},
        port_{wire_.make_port()},
        ear_{{.sample_rate = rate}, [this](const modem::heard_frame& heard) { answer(heard); }} {
    port_->open(port_events_);
    wire_.watch([this](const sim::wire_frame& frame) {
      last_on_wire_.assign(frame.content.begin(), frame.content.end());
    });
  }

  void hear(std::span<const float> samples) { ear_.feed(samples); }

  float next_sample() {
    if (voice_.empty()) return 0;
    const float sample = voice_.front();
    voice_.pop_front();
    return sample;
  }

 private:
  void answer(const modem::heard_frame& heard) {
    if (!heard.candidate.frame()) return;
    bytes request;
    for (const modem::character& one : heard.characters) request.push_back(one.value);
    port_->write(request);
    clock_.advance(std::chrono::seconds{2});
    if (last_on_wire_ == request) return;
    const auto sound = modem::modulate(last_on_wire_, {.sample_rate = rate_, .level = 0.25F});
    voice_.resize(voice_.size() + static_cast<std::size_t>(rate_ / 50));
    voice_.insert(voice_.end(), sound.begin(), sound.end());
  }

  double rate_;
  virtual_clock clock_;
  sim::loop wire_;
  recorder port_events_;
  std::unique_ptr<byte_stream> port_;
  modem::frame_receiver ear_;
  bytes last_on_wire_;
  std::deque<float> voice_;
};

}  // namespace hart::test
