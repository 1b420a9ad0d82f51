#include "modbus/scripted_bus.hpp"

namespace hart::test {
namespace {

using namespace modbus;
using Link = ScriptedBus;

TEST_F(Link, ALateReplyIsNotTakenForTheNextM1) {
  auto bus = open("?retries=0");
  expect(ask_0, {{1900ms, holds_1111}});
  expect(ask_1, {{10ms, holds_2222}});
  EXPECT_TRUE(fails([&] { read_one(bus); }, errc::no_reply, "address, the speed and format"));
  EXPECT_EQ(read_one(bus, 1), 0x2222);
  EXPECT_EQ(to_string(bus.counters()), "requests_sent=2 replies=1 timeouts=1 unmatched_replies=1");
}

TEST_F(Link, ASlowerReplyToAResendIsNotTakenForTheNext) {
  auto bus = open();
  expect(ask_0, {{1100ms, holds_1111}});
  expect(ask_0, {{1900ms, holds_1111}});
  expect(ask_1, {{1s - 1ms, holds_2222}});
  EXPECT_EQ(read_one(bus), 0x1111);
  EXPECT_EQ(read_one(bus, 1), 0x2222);
}

TEST_F(Link, TheReplyToAResendIsNotTakenForTheNext) {
  auto bus = open();
  expect(ask_0, {{1200ms, holds_1111}});
  expect(ask_0, {{1200ms, holds_1111}});
  expect(ask_1, {{1s - 1ms, holds_2222}});
  EXPECT_EQ(read_one(bus), 0x1111);
  EXPECT_EQ(read_one(bus, 1), 0x2222);
}

TEST_F(Link, RemovesExactlyOneEchoM3) {
  auto bus = open("?echo=true&retries=0");
  expect(ask_0, {{0ms, ask_0}, {10ms, holds_1111}});
  expect(write_3, {{0ms, write_3}, {10ms, write_3}});
  expect(write_3, {{0ms, write_3}});
  EXPECT_EQ(read_one(bus), 0x1111);
  EXPECT_EQ(bus.transact({1}, write_register(1, 3)).data, from_hex("0001 0003"));
  EXPECT_TRUE(is_error(write_failure(bus), errc::no_reply));
  EXPECT_EQ(bus.counters().echoes, 3);
}

TEST_F(Link, AnUnexpectedEchoIsNamedAndNeverPassesForAWriteM4) {
  auto bus = open();
  expect("01 03 01 31 00 01 D4 39", {{0ms, "01 03 01 31 00 01 D4"}, {1ms, "39"}});
  expect(write_3, {{0ms, write_3}});
  expect(write_3, {{0ms, write_3}});
  EXPECT_TRUE(fails([&] { read_one(bus, 0x131); }, errc::port_unsuitable, "echo=true"));
  EXPECT_TRUE(is_error(write_failure(bus), errc::port_unsuitable, "echo=true"));
  EXPECT_TRUE(is_error(write_failure(bus, effect::action), errc::outcome_unknown, "echo=true"));
  EXPECT_EQ(to_string(bus.counters()), "requests_sent=3 echoes=3");
}

TEST_F(Link, AFirstWriteListensForAReplyBehindItsEcho) {
  for (const std::string& behind : {std::string{write_3}, with_crc("01 86 03")}) {
    auto bus = open();
    expect(write_3, {{0ms, write_3}, {20ms, behind}});
    EXPECT_TRUE(is_error(write_failure(bus), errc::port_unsuitable, "echo=true"));
  }
}

TEST_F(Link, NoCallReturnsWhileTheTransmitterIsOn) {
  auto bus = open();
  expect(ask_0, {{-1ms, ask_0}});
  EXPECT_TRUE(fails([&] { read_one(bus); }, errc::port_unsuitable));
  EXPECT_EQ(clock.now(), sent_at[0] + wire_time(settings, 8));
}

TEST_F(Link, AMissingEchoIsNamed) {
  auto bus = open("?echo=true&retries=0");
  expect(ask_0, {{10ms, holds_1111}});
  EXPECT_TRUE(fails([&] { read_one(bus); }, errc::port_unsuitable, "remove echo=true"));
}

TEST_F(Link, SkipsAnotherUnitAndKeepsTheDeadlineM5) {
  auto bus = open("?retries=0");
  expect(ask_0, {{10ms, "02 03 02 99 99 56 7E"}, {30ms, holds_1111}});
  expect(ask_0, {{900ms, "02 03 02 99 99 56 7E"}, {1001ms, holds_1111}});
  EXPECT_EQ(read_one(bus), 0x1111);
  EXPECT_TRUE(fails([&] { read_one(bus); }, errc::no_reply, "unit 2 spoke"));
  EXPECT_EQ(bus.counters().foreign_frames, 2);
}

TEST_F(Link, JoinsAReplySplitAnywhereM6) {
  auto bus = open();
  const std::string whole = "0103041111222237B3";
  for (std::size_t cut = 2; cut < whole.size(); cut += 2) {
    expect("01 03 00 00 00 02 C4 0B", {{5ms, whole.substr(0, cut)}, {21ms, whole.substr(cut)}});
    EXPECT_EQ(registers_in(bus.transact({1}, read_holding_registers(0, 2))),
              (registers{0x1111, 0x2222}));
  }
}

TEST_F(Link, AnExceptionEndsAfterFiveBytesM7) {
  auto bus = open();
  expect("01 04 03 E5 00 01 20 79", {{10ms, "01 84 02 C2 C1"}});
  const reply refused = bus.transact({1}, read_input_registers(0x3E5, 1));
  EXPECT_EQ(refused.response_code, 2);
  EXPECT_EQ(clock.now(), sent_at[0] + wire_time(settings, 8) + 10ms);
  EXPECT_TRUE(fails([&] { registers_in(refused); }, errc::refused, "illegal data address"));
}

TEST_F(Link, ABroadcastEndsAfterTheTurnaroundM8) {
  auto bus = open();
  expect("00 06 00 01 00 03 99 DA");
  EXPECT_EQ(bus.transact(broadcast_address, write_register(1, 3)).response_code, 0);
  EXPECT_EQ(clock.now(), sent_at[0] + wire_time(settings, 8) + 100ms);
  EXPECT_TRUE(is_error(bus.try_transact(broadcast_address, read_holding_registers(0, 1)).error(),
                       errc::invalid_value, "cannot be broadcast"));
}

TEST_F(Link, ALostPortIsOpenedAgainM10) {
  auto bus = open();
  expect(ask_0, {{5ms, "lost"}});
  expect(ask_0, {{5ms, holds_1111}});
  EXPECT_TRUE(fails([&] { read_one(bus); }, errc::port_lost));
  EXPECT_TRUE(clock.idle());
  plugged_in = false;
  EXPECT_TRUE(fails([&] { read_one(bus); }, errc::port_not_found));
  plugged_in = true;
  EXPECT_EQ(read_one(bus), 0x1111);
  EXPECT_EQ(opens, 2);
}

TEST_F(Link, ASlowUnitNeedsALongerTimeoutM11) {
  expect(ask_0, {{550ms, holds_1111}});
  expect(ask_0, {{550ms, holds_1111}});
  expect(ask_1, {{100ms, holds_2222}});
  auto patient = open("?timeout=800");
  EXPECT_EQ(read_one(patient), 0x1111);
  auto hasty = open("?timeout=500&retries=0");
  EXPECT_TRUE(fails([&] { read_one(hasty); }, errc::no_reply));
  EXPECT_EQ(read_one(hasty, 1), 0x2222);
}

TEST_F(Link, PausesForThreeAndAHalfCharacters) {
  for (const auto& [link, pause] :
       std::map<std::string, duration>{{"?baud=2400&format=8E1", 16041667ns},
                                       {"", 3645833ns},
                                       {"?baud=115200", 1750us},
                                       {"?pause=20", 20ms}}) {
    auto bus = open(link);
    expect(ask_0, {{5ms, holds_1111}});
    expect(ask_0, {{5ms, holds_1111}});
    read_one(bus);
    const time_point quiet_from = clock.now();
    read_one(bus);
    EXPECT_EQ(sent_at.back() - quiet_from, pause) << link;
  }
}

TEST_F(Link, SkipsWhatComesBeforeTheReply) {
  auto bus = open("?retries=0");
  std::vector<std::string> junk{"01 03 02 22",
                                "01 03 FA",
                                with_crc("01 04 02 2222"),
                                with_crc("01 03 04 2222 2222"),
                                with_crc("01 83 00"),
                                with_crc("02 03 08 01030222 2220FD00")};
  for (unsigned byte = 0; byte < 256; ++byte) junk.push_back(fmt::format("{:02X}", byte));
  for (const std::string& before : junk) {
    expect(ask_0, {{5ms, before}, {10ms, holds_1111}});
    EXPECT_EQ(read_one(bus), 0x1111) << before;
  }
}

TEST_F(Link, AWriteMustBeConfirmedByAddressAndValue) {
  auto bus = open("?retries=0");
  for (const char* wrong : {"01 06 0001 0004", "01 06 0002 0003"}) {
    answer("01 06 0001 0003", wrong);
    EXPECT_TRUE(is_error(write_failure(bus), errc::malformed_reply));
  }
  answer("01 10 0001 0002 04 000A 0102", "01 10 0001 0001");
  EXPECT_TRUE(is_error(
      bus.try_transact({1}, write_registers(1, registers{0xA, 0x102}, effect::write)).error(),
      errc::malformed_reply));
}

TEST_F(Link, ResendsAfterDamageAndCountsItsCause) {
  auto bus = open();
  expect(ask_0, {{5ms, "01 03 02 11 10 74 18"}});
  expect(ask_0, {{5ms, "01 03 02 11"}});
  expect(ask_0, {{5ms, "??"}});
  EXPECT_TRUE(fails([&] { read_one(bus); }, errc::damaged_reply, "after 3 tries"));
  EXPECT_EQ(to_string(bus.counters()),
            "requests_sent=3 retries=2 checksum_errors=1 short_frames=1 bad_characters=1 "
            "discarded_bytes=11");
}

TEST_F(Link, ResendsAnActionOnlyAfterBusy) {
  auto bus = open();
  answer("01 06 0001 0003", "01 86 06");
  expect(write_3);
  EXPECT_TRUE(is_error(write_failure(bus, effect::action), errc::outcome_unknown, "function 6"));
  for (int count = 0; count < 3; ++count) answer("01 06 0001 0003", "01 86 06");
  EXPECT_EQ(bus.transact({1}, write_register(1, 3, effect::action)).response_code, 6);
}

TEST_F(Link, EndsStandardRepliesByLengthAndOthersBySilence) {
  struct row {
    std::uint16_t function;
    const char* data;
    const char* reply;
    duration wait;
  };
  auto bus = open();
  for (const row& each :
       {row{1, "0013 0013", "03 CD6B05", 0ms}, row{7, "", "6D", 0ms}, row{11, "", "FFFF 0108", 0ms},
        row{15, "0013 000A 02 CD01", "0013 000A", 0ms},
        row{22, "0004 00F2 0025", "0004 00F2 0025", 0ms},
        row{24, "04DE", "0006 0002 01B8 1284", 0ms}, row{65, "01", "AA BB CC", 50ms}}) {
    const std::string head = fmt::format("01 {:02X} ", each.function);
    answer(head + each.data, head + each.reply);
    const bytes data = from_hex(each.data);
    EXPECT_EQ(bus.transact({1}, {each.function, data}).data, from_hex(each.reply));
    EXPECT_EQ(clock.now() - sent_at.back(),
              wire_time(settings, data.size() + 4) + 10ms + each.wait);
  }
}

TEST_F(Link, DoesNotSendIntoABabblingBus) {
  auto bus = open();
  std::vector<arrival> babble{{5ms, holds_1111}};
  for (duration at = 6ms; at < 2s; at += 2ms) babble.push_back({at, "FF"});
  expect(ask_0, babble);
  read_one(bus);
  EXPECT_TRUE(is_error(write_failure(bus, effect::action), errc::line_busy));
}

TEST_F(Link, TracesFramesButNoSecrets) {
  std::string seen;
  options.trace = [&](const trace_event& event) { seen += to_hex(event.frame) + " "; };
  auto bus = open();
  expect(ask_0, {{5ms, holds_1111}});
  expect(write_3, {{5ms, write_3}});
  read_one(bus);
  bus.transact({1}, {6, from_hex("0001 0003"), effect::write, true});
  EXPECT_EQ(seen, "010300000001840A 01030211117418 0106 0106 ");
}

}  // namespace
}  // namespace hart::test
