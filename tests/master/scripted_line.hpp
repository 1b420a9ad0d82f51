#pragma once

#include <hart/master/options.hpp>

#include <gtest/gtest.h>

#include <deque>

namespace hart::test {

/// The far end of a line: it expects these requests in order, and answers each as told.
class script {
 public:
  /// Frames run from delimiter to checksum. An empty reply is silence, and "lost" an unplugged
  /// port.
  script& expect(std::string_view request, std::string reply = {}, int times = 1) {
    for (; times > 0; --times) steps_.push_back({to_hex(from_hex(request)), reply});
    return *this;
  }

  /// A frame from its bytes, with byte count and checksum left to be worked out here.
  static std::string frame(std::string_view head, std::string_view body) {
    bytes wire = from_hex(head);
    const bytes counted = from_hex(body);
    wire.push_back(static_cast<std::uint8_t>(counted.size()));
    wire.insert(wire.end(), counted.begin(), counted.end());
    std::uint8_t sum = 0;
    for (const std::uint8_t byte : wire) sum ^= byte;
    wire.push_back(sum);
    return to_hex(wire);
  }

  /// Options under which the link "script:line" leads here.
  master_options options() {
    master_options with_scheme;
    with_scheme.schemes["script"] = stream_opener{
        [this](scheduler& clock, link_string&) { return std::make_unique<line>(*this, clock); }};
    return with_scheme;
  }

  [[nodiscard]] bool played_out() const { return steps_.empty(); }

  std::string unasked;  ///< Arrives once the line is open.
  std::size_t last_preambles = 0;
  int opens = 0;

 private:
  struct step {
    std::string request;
    std::string reply;
  };

  class line final : public byte_stream {
   public:
    line(script& played, scheduler& clock)
        : script_{played}, clock_{clock}, timer_{clock.make_timer([this] { deliver(); })} {}

    void open(listener& events) override {
      events_ = &events;
      ++script_.opens;
      if (!script_.unasked.empty()) deliver_soon(script_.unasked);
    }

    void write(byte_view wire) override {
      const auto start =
          std::find_if(wire.begin(), wire.end(), [](auto byte) { return byte != 0xFF; });
      script_.last_preambles = static_cast<std::size_t>(start - wire.begin());
      const step next = script_.steps_.empty() ? step{"nothing", ""} : script_.steps_.front();
      if (!script_.steps_.empty()) script_.steps_.pop_front();
      EXPECT_EQ(to_hex(wire.subspan(script_.last_preambles)), next.request);
      sending_ = true;
      deliver_soon(next.reply);
    }

    void close() noexcept override { timer_->cancel(); }

   private:
    void deliver_soon(std::string hex) {
      reply_ = std::move(hex);
      timer_->expire_at(clock_.now() + std::chrono::milliseconds{20});
    }

    void deliver() {
      if (std::exchange(sending_, false)) {
        deliver_soon(reply_);
        events_->on_sent();
      } else if (reply_ == "lost") {
        events_->on_lost(error{errc::port_lost});
      } else if (!reply_.empty()) {
        events_->on_bytes(from_hex("FFFFFFFFFF" + reply_));
      }
    }

    script& script_;
    scheduler& clock_;
    std::unique_ptr<timer> timer_;
    listener* events_ = nullptr;
    std::string reply_;
    bool sending_ = false;
  };

  std::deque<step> steps_;
};

/// Frames recorded from a Smar LD301.
namespace ld301 {
inline constexpr const char* ask_identity = "02 80 00 00 82";
inline constexpr const char* identity = "0680000E0064FE3E0105050572200605F04DC4";
inline constexpr const char* ask_pv = "82 BE 01 05 F0 4D 01 00 84";
inline constexpr const char* pv = "86BE0105F04D010700440400000000C7";
inline constexpr const char* ask_zero = "82 BE 01 05 F0 4D 2B 00 AE";
inline constexpr const char* zeroed = "86BE0105F04D2B020044EC";
}  // namespace ld301

}  // namespace hart::test
