#include <hart/model/virtual_clock.hpp>
#include <hart/sim/loop.hpp>

#include <gtest/gtest.h>

namespace hart {
namespace {

using namespace std::chrono_literals;
using lines = std::vector<std::string>;

// Command 1 to type 0xDF80, id 0x123456, and its reply: configuration changed, 25.0 %.
const std::string asked = "82 9F 80 12 34 56 01 00 EC";
const std::string answered = "86 9F 80 12 34 56 01 07 00 40 39 41 C8 00 00 1F";
const std::string answered_in_burst_mode = "86 DF 80 12 34 56 01 07 00 40 39 41 C8 00 00 5F";
const std::string burst_to_primary = "81 DF 80 12 34 56 01 07 00 40 39 41 C8 00 00 58";
const std::string burst_to_secondary = "81 5F 80 12 34 56 01 07 00 40 39 41 C8 00 00 D8";
const std::string preambles = "FF FF FF FF FF ";

struct fixed_instrument final : sim::instrument {
  [[nodiscard]] polling_address poll_address() const override { return short_address; }
  void set_poll_address(polling_address address) override { short_address = address; }
  [[nodiscard]] unique_id long_address() const override { return {0x1F80123456}; }
  [[nodiscard]] unsigned reply_preambles() const override { return 5; }
  [[nodiscard]] bool bursting() const override { return burst_mode; }

  std::optional<reply> answer(const sim::received_request& request, time_point) override {
    ++requests;
    return reply{request.command, 0, 0x40, from_hex("39 41 C8 00 00")};
  }

  std::optional<reply> next_burst(bool, time_point now) override {
    if (now < first_burst) return std::nullopt;
    return reply{1, 0, 0x40, from_hex("39 41 C8 00 00")};
  }

  polling_address short_address;
  bool burst_mode = false;
  time_point first_burst{};
  int requests = 0;
};

struct modem final : byte_stream::listener {
  explicit modem(sim::loop& wire) : port{wire.make_port()} { port->open(*this); }
  modem(const modem&) = delete;
  modem& operator=(const modem&) = delete;
  virtual ~modem() = default;

  void send(const std::string& frame) const { port->write(from_hex(preambles + frame)); }

  void on_bytes(byte_view received) override {
    heard.insert(heard.end(), received.begin(), received.end());
    if (hangs_up) port.reset();
  }
  void on_bad_character() override { ++bad_characters; }
  void on_sent() override { ++sent; }
  void on_lost(const error& cause) override { ADD_FAILURE() << cause.what(); }

  std::unique_ptr<byte_stream> port;
  bytes heard;
  int bad_characters = 0;
  int sent = 0;
  bool hangs_up = false;
};

// Times are written in characters of 11 bits at 1200 bit/s.
double in_characters(time_point moment) {
  return std::chrono::duration<double>{moment.time_since_epoch()}.count() * 1200 / 11;
}

class SimulatedLoop : public testing::Test {
 protected:
  SimulatedLoop() {
    wire.watch([this](const sim::wire_frame& frame) {
      record.push_back(fmt::format("{:.0f}-{:.0f} {}", in_characters(frame.start),
                                   in_characters(frame.end),
                                   to_hex(inspect_frame(frame.content).raw, " ")));
    });
  }

  void run_until(std::size_t characters) {
    clock.advance(time_point{} + timing::characters(characters) + 1us - clock.now());
  }

  virtual_clock clock;
  sim::loop wire{clock};
  fixed_instrument& device = wire.add<fixed_instrument>();
  modem master{wire};
  lines record;
};

TEST_F(SimulatedLoop, DeliversEachCharacterWhenItsLastBitHasPassed) {
  modem listener{wire};
  master.send(asked);
  clock.advance(9166us);
  EXPECT_EQ(listener.heard.size(), 0U);
  clock.advance(1us);
  EXPECT_EQ(listener.heard.size(), 1U);
  clock.advance(119166us);  // 14 characters are 128 333.3 us.
  EXPECT_EQ(master.sent, 0);
  clock.advance(1us);
  EXPECT_EQ(master.sent, 1);
  EXPECT_EQ(to_hex(listener.heard, " "), preambles + asked);
  EXPECT_TRUE(master.heard.empty());
}

TEST_F(SimulatedLoop, RepliesAfterTheDelayAndThenRests) {
  master.send(asked);
  clock.advance(1s);
  EXPECT_EQ(record, (lines{"0-14 " + asked, "16-37 " + answered}));
  EXPECT_EQ(to_hex(master.heard, " "), preambles + answered);
  EXPECT_TRUE(clock.idle());
}

TEST_F(SimulatedLoop, AnswersEachKindOfRequestAsADeviceWould) {
  device.set_poll_address({3});
  const std::vector<std::pair<std::string, std::string>> cases{
      {"02 83 00 00 81", "06 83 00 07 00 40 39 41 C8 00 00 72"},
      {"02 80 00 00 82", ""},              // Another polling address.
      {"82 9F 80 12 34 57 01 00 ED", ""},  // Another device id.
      {"82 9F 80 12 34 57 01 00 00", ""},  // The same, damaged.
      {"82 80 00 00 00 00 0B 00 00", ""},  // A damaged broadcast.
      {answered, ""},                      // No request.
      {"82 9F 80 12 34 56 01 00 ED", "86 9F 80 12 34 56 01 02 88 00 62"},
      {"82 1F 80 12 34 56 01 00 6C", "86 1F 80 12 34 56 01 07 00 40 39 41 C8 00 00 9F"},
      {"82 9F 80 12 34 56 1F 02 00 01 F1", "86 9F 80 12 34 56 1F 09 00 40 00 01 39 41 C8 00 00 0E"},
      {"82 9F 80 12 34 56 1F 02 02 15 E7",
       "86 9F 80 12 34 56 1F 09 00 40 02 15 39 41 C8 00 00 18"}};
  for (const auto& [request, expected] : cases) {
    master.heard.clear();
    master.send(request);
    clock.advance(1s);
    EXPECT_EQ(to_hex(master.heard, " "), expected.empty() ? "" : preambles + expected) << request;
  }
  EXPECT_EQ(device.requests, 4);
}

TEST_F(SimulatedLoop, DropsARequestWithAGapOfOneCharacter) {
  for (const auto& [idle, requests] : {std::pair{9200us, 0}, {9100us, 1}}) {
    master.send("82 9F 80 12");
    clock.advance(timing::characters(9) + idle);
    master.port->write(from_hex("34 56 01 00 EC"));
    clock.advance(1s);
    EXPECT_EQ(device.requests, requests);
  }
}

TEST_F(SimulatedLoop, GarblesOnlyTheCharactersThatOverlap) {
  modem second{wire};
  modem listener{wire};
  master.send(asked);
  clock.advance(timing::characters(12) + 1ms);
  second.port->write(from_hex("01 02 03 04"));
  clock.advance(1s);
  EXPECT_EQ(wire.collisions(), 2U);
  EXPECT_EQ(listener.bad_characters, 4);
  EXPECT_EQ(to_hex(listener.heard, " "), preambles + "82 9F 80 12 34 56 01 03 04");
  EXPECT_EQ(device.requests, 0);
}

TEST_F(SimulatedLoop, TransmissionsThatOnlyTouchDoNotCollide) {
  modem second{wire};
  master.port->write(from_hex("01 02 03"));
  clock.advance(timing::characters(3));
  second.send(asked);
  clock.advance(1s);
  EXPECT_EQ(wire.collisions(), 0U);
  EXPECT_EQ(device.requests, 1);
}

TEST_F(SimulatedLoop, TwoDevicesAtOneAddressCollide) {
  wire.add<fixed_instrument>();
  master.send(asked);
  clock.advance(1s);
  EXPECT_EQ(wire.collisions(), 2U);
  EXPECT_TRUE(master.heard.empty());
}

TEST_F(SimulatedLoop, BurstsNameTheMastersInTurnWithRT2Between) {
  device.burst_mode = true;
  run_until(80);
  EXPECT_EQ(record, (lines{"0-21 " + burst_to_primary, "29-50 " + burst_to_secondary,
                           "58-79 " + burst_to_primary}));
}

TEST_F(SimulatedLoop, ABurstFollowsAReplyAtOnce) {
  device.burst_mode = true;
  run_until(51);
  record.clear();
  master.send(asked);
  run_until(110);
  EXPECT_EQ(record, (lines{"51-65 " + asked, "67-88 " + answered_in_burst_mode,
                           "88-109 " + burst_to_primary}));
}

TEST_F(SimulatedLoop, BurstsResumeRT1AfterAnUnansweredRequest) {
  device.burst_mode = true;
  run_until(51);
  record.clear();
  master.send("02 81 00 00 83");
  run_until(116);
  EXPECT_EQ(record, (lines{"51-61 02 81 00 00 83", "94-115 " + burst_to_primary}));
}

TEST_F(SimulatedLoop, ABurstThatFallsDueLaterAvoidsTheEndOfRT1) {
  device.burst_mode = true;
  device.first_burst = time_point{} + timing::characters(31);
  run_until(58);
  EXPECT_EQ(record, lines{"36-57 " + burst_to_primary});
}

TEST_F(SimulatedLoop, ALateReplyWaitsForTheLine) {
  wire.inject({.kind = sim::fault_kind::late_reply, .span = timing::characters(40)});
  master.send(asked);
  run_until(50);
  master.send("02 81 00 00 83");
  clock.advance(1s);
  EXPECT_EQ(record, (lines{"0-14 " + asked, "50-60 02 81 00 00 83", "60-81 " + answered}));
}

TEST_F(SimulatedLoop, AListenerMayDestroyTheLastPortOfALoop) {
  for (const auto kind : {sim::fault_kind::echo, sim::fault_kind::split_reply}) {
    auto brief = std::make_unique<sim::loop>(clock);
    brief->add<fixed_instrument>();
    brief->inject({kind});
    modem last{*brief};
    brief.reset();
    last.hangs_up = true;
    last.send(asked);
    clock.advance(1s);
    EXPECT_EQ(last.port, nullptr);
    EXPECT_TRUE(clock.idle());
  }
}

TEST_F(SimulatedLoop, AClosedPortHearsNothing) {
  master.send(asked);
  master.port->close();
  clock.advance(1s);
  EXPECT_EQ(device.requests, 1);
  EXPECT_EQ(master.sent, 0);
  EXPECT_TRUE(master.heard.empty());
}

// Stands for a pseudo-terminal.
struct far_end final : byte_stream {
  void open(listener& opened_by) override { events = &opened_by; }
  void write(byte_view frame) override {
    written.insert(written.end(), frame.begin(), frame.end());
  }
  void close() noexcept override {}

  listener* events = nullptr;
  bytes written;
};

class ServedLoop : public SimulatedLoop {
 protected:
  ServedLoop() {
    auto made = std::make_unique<far_end>();
    line = made.get();
    wire.serve(std::move(made));
  }

  far_end* line;
};

TEST_F(ServedLoop, GivesBytesTheirWireTimeHoweverTheyArrive) {
  line->events->on_bytes(from_hex(preambles + "82 9F"));
  clock.advance(1ms);
  line->events->on_bytes(from_hex("80 12 34 56 01 00 EC"));
  clock.advance(1s);
  EXPECT_EQ(record, (lines{"0-14 " + asked, "16-37 " + answered}));
  EXPECT_EQ(to_hex(line->written), "FF");
  line->events->on_sent();
  EXPECT_EQ(to_hex(line->written, " "), preambles + answered);
}

TEST_F(ServedLoop, DropsAFlood) {
  line->events->on_bytes(bytes(100'000, 0));
  clock.advance(1h);
  EXPECT_EQ(master.heard.size(), 4096U);
}

TEST_F(ServedLoop, ThrowsWhenItsLineIsLost) {
  line->events->on_lost(error{errc::port_lost});
  EXPECT_THROW(clock.advance(1ms), error);
}

TEST(SimulatorText, DescribesFaultsFramesAndMasters) {
  EXPECT_EQ(fmt::format("{}", sim::fault{sim::fault_kind::busy, sim::fault::always}),
            "kind=busy times=always after=0 span=0.1");
  const bytes content = from_hex("FF FF 02 80 00 00 82");
  EXPECT_EQ(fmt::format("{}", sim::wire_frame{time_point{1s}, time_point{1250ms}, content, true}),
            "1.0000-1.2500 command 0 request to polling address 0, collided");
  EXPECT_EQ(fmt::format("{}", sim::polling_master{.pause = 2s}),
            "secondary master sending command 0 to polling address 0, pausing 2 s");
}

}  // namespace
}  // namespace hart
