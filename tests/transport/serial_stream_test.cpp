#include <hart/model/virtual_clock.hpp>

#include "support/errors.hpp"
#include "transport/recorder.hpp"
#include "transport/serial_device.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

namespace hart::test {
namespace {

using namespace std::chrono_literals;
using lines = std::vector<std::string>;

// Five preambles and command 0: 91.667 ms on the wire.
constexpr const char* request = "FFFFFFFFFF0280000082";

// The adapter as a test sets it, and what was done to it, with the time in milliseconds.
struct adapter {
  void note(std::string_view what) {
    const std::chrono::duration<double, std::milli> since = clock.now().time_since_epoch();
    log.push_back(fmt::format("{:.1f} {}", since.count(), what));
  }

  virtual_clock clock;
  lines log;
  bytes input;
  std::function<void()> on_readable;
  time_point drains_at;
  std::size_t room = SIZE_MAX;
  bool has_lines = true;
  bool plugged_in = true;
};

class fake_device final : public detail::serial_device {
 public:
  explicit fake_device(adapter& state) : state_{state} {}

  [[nodiscard]] const std::string& path() const noexcept override { return path_; }
  void open(std::function<void()> on_readable) override {
    if (!state_.plugged_in) throw error{errc::port_not_found};
    state_.on_readable = std::move(on_readable);
    state_.note("open");
  }
  void reconfigure(const serial_settings& wanted) override { state_.note(to_string(wanted)); }
  void close() noexcept override { state_.note("close"); }
  std::size_t read(std::span<std::uint8_t> space) override {
    require_plugged_in();
    std::ranges::copy(state_.input, space.begin());
    return std::exchange(state_.input, {}).size();
  }
  std::size_t write(byte_view data) override {
    require_plugged_in();
    const auto taken = data.first(std::min(data.size(), state_.room));
    state_.room -= taken.size();
    if (!taken.empty()) state_.note(to_hex(taken));
    return taken.size();
  }
  bool set_line(detail::modem_line line, bool asserted) override {
    require_plugged_in();
    state_.note(fmt::format("{} {}", line == detail::modem_line::rts ? "RTS" : "DTR",
                            asserted ? "on" : "off"));
    return state_.has_lines;
  }
  bool drained() override {
    require_plugged_in();
    return state_.clock.now() >= state_.drains_at;
  }

 private:
  void require_plugged_in() const {
    if (!state_.plugged_in) throw error{errc::port_lost};
  }

  adapter& state_;
  std::string path_ = "/dev/ttyUSB0";
};

class SerialStream : public testing::Test, public adapter {
 protected:
  lines open(const serial_settings& settings = {}) {
    port = detail::make_serial_stream(clock, std::make_unique<fake_device>(*this), settings);
    port->open(events);
    return std::exchange(log, {});
  }

  lines run_out() {
    events.after_event = [this] { note(events.lost ? "lost" : "sent"); };
    while (clock.run_one()) {
    }
    return std::exchange(log, {});
  }

  lines send() {
    port->write(from_hex(request));
    return run_out();
  }

  void receive(byte_view marked) {
    input.assign(marked.begin(), marked.end());
    on_readable();
  }

  recorder events;
  std::unique_ptr<byte_stream> port;
};

TEST_F(SerialStream, OpensPoweredAndWithTheTransmitterOff) {
  EXPECT_EQ(open(), (lines{"0.0 open", "0.0 RTS off", "0.0 DTR on"}));
  port.reset();
  EXPECT_EQ(open({.rts = true, .polarity = rts_polarity::inverted, .dtr = false}),
            (lines{"0.0 close", "0.0 open", "0.0 RTS on", "0.0 DTR off"}));
}

TEST_F(SerialStream, NeedsModemLinesOnlyForKeying) {
  has_lines = false;
  EXPECT_TRUE(fails([&] { open({.rts = true}); }, errc::port_unsuitable, "no RTS line"));
  EXPECT_EQ(log.back(), "0.0 close");
  EXPECT_NO_THROW(open());
}

TEST_F(SerialStream, ReportsAFrameSentOnlyAfterItsWireTime) {
  open();
  EXPECT_EQ(send(), (lines{"0.0 FFFFFFFFFF0280000082", "91.7 sent"}));
}

TEST_F(SerialStream, HoldsTheKeyFromLeadToTailH8) {
  open({.rts = true, .rts_lead = 10ms, .rts_tail = 2ms});
  EXPECT_EQ(send(),
            (lines{"0.0 RTS on", "10.0 FFFFFFFFFF0280000082", "103.7 RTS off", "103.7 sent"}));
}

TEST_F(SerialStream, HoldsTheKeyUntilASlowPortHasDrainedH8) {
  open({.rts = true, .polarity = rts_polarity::inverted, .rts_lead = 0ms});
  drains_at = time_point{120ms};
  EXPECT_EQ(send(),
            (lines{"0.0 RTS off", "0.0 FFFFFFFFFF0280000082", "120.2 RTS on", "120.2 sent"}));
}

TEST_F(SerialStream, FinishesAWriteThatWasTakenInParts) {
  open();
  room = 6;
  port->write(from_hex(request));
  clock.advance(10ms);
  room = SIZE_MAX;
  EXPECT_EQ(run_out(), (lines{"0.0 FFFFFFFFFF02", "10.5 80000082", "91.7 sent"}));
}

TEST_F(SerialStream, ReleasesTheKeyOfAPortThatNeverDrains) {
  open({.rts = true, .rts_lead = 0ms});
  drains_at = time_point::max();
  EXPECT_EQ(send(), (lines{"0.0 RTS on", "0.0 FFFFFFFFFF0280000082", "1091.7 RTS off",
                           "1091.7 close", "1091.7 lost"}));
  EXPECT_TRUE(is_error(events.lost.value(), errc::port_lost, "stopped sending"));
}

TEST_F(SerialStream, GivesUpOnAPortThatTakesNothing) {
  open();
  clock.advance(5s);
  room = 0;
  EXPECT_EQ(send(), (lines{"6000.0 close", "6000.0 lost"}));
}

TEST_F(SerialStream, ClosingInTheMiddleOfAFrameReleasesTheKey) {
  open({.rts = true});
  port->write(from_hex(request));
  clock.advance(20ms);
  port->close();
  EXPECT_EQ(run_out(),
            (lines{"0.0 RTS on", "5.0 FFFFFFFFFF0280000082", "20.0 RTS off", "20.0 close"}));
  EXPECT_TRUE(fails([&] { send(); }, errc::closed));
  port->open(events);
  EXPECT_EQ(send().back(), "116.7 sent");
}

TEST_F(SerialStream, DeliversInputWhileItSends) {
  open();
  port->write(from_hex(request));
  receive(from_hex("06 80"));
  EXPECT_EQ(events.heard, "0680");
  EXPECT_EQ(events.sent, 0);
  EXPECT_THROW(port->write(from_hex(request)), std::logic_error);
}

TEST_F(SerialStream, FindsBadCharactersAtAnySplitOfTheInput) {
  open();
  // FF, 00, a bad 41, 06, a bad FF, a break, FF.
  const bytes marked = from_hex("FFFF 00 FF0041 06 FF00FF FF0000 FFFF");
  for (std::size_t split = 0; split <= marked.size(); ++split) {
    receive(byte_view{marked}.first(split));
    receive(byte_view{marked}.subspan(split));
    EXPECT_EQ(std::exchange(events.heard, {}), "FF00??06????FF") << split;
  }
}

TEST_F(SerialStream, MayBeDestroyedFromAnyEvent) {
  const std::string all = "01??02";
  for (std::size_t length = 2; length <= all.size(); length += 2) {
    open();
    events.after_event = [&] {
      if (events.heard.size() == length) port.reset();
    };
    receive(from_hex("01 FF0041 02"));
    EXPECT_EQ(std::exchange(events.heard, {}), all.substr(0, length));
  }
}

TEST_F(SerialStream, IsLostWhenUnpluggedAndCanBeReopenedM10) {
  open();
  receive(from_hex("FF"));  // Half of a mark, which must not survive.
  plugged_in = false;
  receive({});
  EXPECT_TRUE(is_error(events.lost.value(), errc::port_lost));
  EXPECT_EQ(log, lines{"0.0 close"});
  EXPECT_TRUE(clock.idle());
  EXPECT_TRUE(fails([&] { port->open(events); }, errc::port_not_found));

  plugged_in = true;
  port->open(events);
  receive(from_hex("00 01"));
  EXPECT_EQ(events.heard, "0001");
}

TEST_F(SerialStream, ReportsAFailedWriteOutsideTheCall) {
  open({.rts = true});
  plugged_in = false;
  port->write(from_hex(request));
  EXPECT_FALSE(events.lost);
  EXPECT_EQ(run_out(), (lines{"0.0 close", "0.0 lost"}));
}

TEST_F(SerialStream, IsLostRatherThanSentWhenUnpluggedInAFrame) {
  open();
  port->write(from_hex(request));
  plugged_in = false;
  EXPECT_EQ(run_out(), (lines{"0.0 FFFFFFFFFF0280000082", "91.7 close", "91.7 lost"}));
}

}  // namespace
}  // namespace hart::test
