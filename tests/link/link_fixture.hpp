#pragma once

#include <hart/link/timing.hpp>
#include <hart/model/virtual_clock.hpp>

#include "master/token_passing_channel.hpp"
#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace hart::test {

using namespace std::chrono_literals;
using timing::characters;

inline constexpr unique_id ld301{0x3E0105F04D};
inline constexpr const char* read_pv = "82 BE 01 05 F0 4D 01 00 84";
inline constexpr const char* pv_reply = "86 BE 01 05 F0 4D 01 07 00 44 04 00 00 00 00 C7";
inline constexpr const char* secondary_read_pv = "82 3E 01 05 F0 4D 01 00 04";
inline constexpr const char* secondary_pv_reply = "86 3E 01 05 F0 4D 01 07 00 44 04 00 00 00 00 47";
inline constexpr const char* burst_naming_primary =
    "81 C0 FD 95 26 6F 01 07 00 10 4B 46 38 6E 3D 10";
inline constexpr const char* burst_naming_secondary =
    "81 40 FD 95 26 6F 01 07 00 10 4B 46 38 6E 3D 90";

/// A token-passing channel on the virtual clock. The test plays the rest of the loop.
class link_fixture : public testing::Test, private detail::channel::listener {
 protected:
  struct line final : byte_stream {
    void open(byte_stream::listener& opener) override { events = &opener; }
    void write(byte_view frame) override { written->assign(frame.begin(), frame.end()); }
    void close() noexcept override { events = nullptr; }

    byte_stream::listener* events = nullptr;
    bytes* written = nullptr;
  };

  link_fixture() { connect({}); }

  void connect(const detail::link_options& options) {
    auto stream = std::make_unique<line>();
    stream->written = &written;
    wire = stream.get();
    link = detail::make_token_passing_channel(clock, std::move(stream), options);
    reopen();
  }

  void reopen() { link->open(*this); }

  void ask(const request& content = {1, {}, effect::read}, const address& device = ld301) {
    outcome.reset();
    link->start({device, content, 5});
  }

  /// Runs until a request is written, for at most a minute, and tells how long that took.
  duration time_to_send() {
    return time_until([this] { return !written.empty(); });
  }

  duration time_to_end() {
    return time_until([this] { return outcome.has_value(); });
  }

  /// Waits for the next request, lets it leave at 1200 bit/s, and gives it without preambles.
  std::string sent() {
    time_to_send();
    const bytes frame = std::exchange(written, {});
    if (frame.empty()) return "nothing";
    clock.advance(characters(frame.size()));
    wire->events->on_sent();
    return to_hex(inspect_frame(frame).raw, " ");
  }

  /// These bytes arrive now, in one piece.
  void deliver(std::string_view hex) { wire->events->on_bytes(from_hex(hex)); }

  /// A frame arrives behind five preambles, at 1200 bit/s.
  void hear(std::string_view frame) {
    for (const std::uint8_t& byte : from_hex(fmt::format("FFFFFFFFFF {}", frame))) {
      clock.advance(characters(1));
      wire->events->on_bytes({&byte, 1});
    }
  }

  /// One whole read that succeeds.
  void complete_a_read(std::string_view answer = pv_reply) {
    ask();
    sent();
    hear(answer);
    ASSERT_TRUE(outcome && outcome->has_value());
  }

  [[nodiscard]] std::string reply_data() const {
    if (!outcome) return "not ended";
    return outcome->has_value() ? to_hex(outcome->value().data, " ") : to_string(outcome->error());
  }

  testing::AssertionResult ends_with(errc code, std::string_view words = {}) {
    time_to_end();
    if (!outcome) return testing::AssertionFailure() << "it has not ended";
    return is_error(outcome->error(), code, words);
  }

  virtual_clock clock;
  bytes written;
  line* wire = nullptr;
  std::unique_ptr<detail::channel> link;
  std::optional<result<reply>> outcome;
  std::function<void()> after_done;
  std::vector<std::string> bursts;
  std::vector<std::string> trace;
  std::vector<errc> losses;

 private:
  duration time_until(const std::function<bool()>& happened) {
    const time_point start = clock.now();
    while (!happened() && clock.now() < start + 1min && clock.run_one()) {
    }
    return happened() ? clock.now() - start : duration::max();
  }

  void on_done(result<reply> ended) override {
    EXPECT_FALSE(outcome) << "the request ended twice";
    outcome = std::move(ended);
    if (after_done) std::exchange(after_done, {})();
  }

  void on_burst(const address& source, const reply& published) override {
    bursts.push_back(fmt::format("{}: {}", in_words(source), to_hex(published.data, " ")));
  }

  void on_trace(const trace_event& event) override {
    constexpr std::string_view marks = "><~!#";  // In the order of trace_kind.
    trace.push_back(fmt::format("{} {} ({})", marks.at(static_cast<std::size_t>(event.kind)),
                                to_hex(event.frame, " "), event.remark));
  }

  void on_lost(const error& cause) override { losses.push_back(cause.code()); }
};

}  // namespace hart::test
