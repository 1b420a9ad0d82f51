#include <hart/frame/encoder.hpp>
#include <hart/frame/frame.hpp>

#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <string_view>

namespace hart {
namespace {

using test::fails;

constexpr unique_id ld301{0x3E0105F04D};
constexpr unique_id flow_meter{0x39FD95266F};

std::string spaced(byte_view data) { return to_hex(data, " "); }

TEST(Frame, ShowsEveryFieldOfAReply) {
  // Response code 0, configuration changed, 25 %.
  const bytes wire = from_hex("FF FF 86 9F 80 12 34 56 01 07 00 40 39 41 C8 00 00 1F 00");
  const frame_view frame = parse_frame(wire).value();
  EXPECT_EQ(frame.type(), frame_type::reply);
  EXPECT_EQ(frame.address(), address{make_unique_id(0xDF80, 0x123456)});
  EXPECT_EQ(frame.master(), master_role::primary);
  EXPECT_FALSE(frame.burst_mode());
  EXPECT_EQ(frame.command(), 1);
  EXPECT_EQ(frame.byte_count(), 7);
  EXPECT_EQ(frame.device_status(), 0x40);
  EXPECT_EQ(spaced(frame.data()), "39 41 C8 00 00");
  EXPECT_EQ(spaced(frame.raw()), "86 9F 80 12 34 56 01 07 00 40 39 41 C8 00 00 1F");
  EXPECT_EQ(fmt::format("{}", frame), "command 1 reply from device 1F80123456");
}

TEST(Frame, ExpansionBytesStandBetweenAddressAndCommand) {
  const bytes wire = from_hex("62 05 A1 A2 A3 21 01 07 E0");
  const frame_view frame = parse_frame(wire).value();
  EXPECT_EQ(frame.address(), address{polling_address{5}});
  EXPECT_EQ(frame.master(), master_role::secondary);
  EXPECT_EQ(spaced(frame.expansion()), "A1 A2 A3");
  EXPECT_EQ(frame.command(), 33);
  EXPECT_EQ(spaced(frame.data()), "07");

  const bytes expansion = from_hex("A1 A2 A3");
  EXPECT_EQ(
      encode_request(
          {.address = polling_address{5}, .master = master_role::secondary, .expansion = expansion},
          {33, {7}}),
      wire);
}

TEST(Frame, ARefusalOfCommand31MayLackTheNumber) {
  const bytes wire = from_hex("86 B9 FD 95 26 6F 1F 02 40 10 53");
  const reply refusal = to_reply(parse_frame(wire).value());
  EXPECT_EQ(refusal.command, 31);
  EXPECT_EQ(refusal.response_code, 64);
  EXPECT_TRUE(refusal.data.empty());
}

TEST(Frame, EachFaultIsNamedWithWhatTheFrameClaims) {
  const struct {
    std::string_view hex;
    frame_fault fault;
    std::string_view words;
  } cases[] = {
      {"", frame_fault::no_delimiter, "no valid delimiter"},
      {"FF FF FF", frame_fault::no_delimiter, "no valid delimiter"},
      {"FF FF 03 80 00 00 83", frame_fault::no_delimiter, "no valid delimiter"},
      {"86 BE 01 05 F0 4D 01", frame_fault::truncated, "cut short"},
      {"86 BE 01 05 F0 4D 01 07 00", frame_fault::truncated,
       "command 1 reply from device 3E0105F04D (cut short)"},
      {"02 80 00 00 83", frame_fault::checksum,
       "command 0 request to polling address 0 (wrong checksum)"},
      {"06 80 00 01 00 87", frame_fault::no_status,
       "command 0 reply from polling address 0 (no status bytes)"},
  };
  for (const auto& [hex, fault, words] : cases) {
    SCOPED_TRACE(hex);
    const bytes wire = from_hex(hex);
    const frame_candidate candidate = inspect_frame(wire);
    EXPECT_EQ(candidate.fault, fault);
    EXPECT_FALSE(candidate.frame());
    EXPECT_EQ(fmt::format("{}", candidate), words);
    EXPECT_TRUE(test::is_error(parse_frame(wire).error(), errc::damaged_reply, to_string(fault)));
  }
}

TEST(Frame, ClaimsOfATruncatedFrameStayWithinItsBytes) {
  const bytes wire = from_hex("86 B9 FD 95 26 6F 1F 0B 08 10 02 15 00 00 00 00 00 00 01 04");
  for (std::size_t size = 8; size < wire.size(); ++size) {
    SCOPED_TRACE(size);
    const frame_view claim = inspect_frame(byte_view{wire}.first(size)).claimed().value();
    EXPECT_EQ(claim.response_code(), size > 8 ? 8 : 0);
    EXPECT_EQ(claim.device_status(), size > 9 ? 0x10 : 0);
    EXPECT_EQ(claim.command(), size > 11 ? 533 : 31);
    EXPECT_EQ(claim.payload().size(), size > 10 ? size - 10 : 0);
  }
}

TEST(Frame, AReplyWithAnyOneBitFlippedIsRefused) {
  const bytes good = from_hex("86 BE 01 05 F0 4D 01 07 00 44 04 00 00 00 00 C7");
  for (std::size_t bit = 0; bit < 8 * good.size(); ++bit) {
    bytes wire = good;
    wire[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
    EXPECT_FALSE(parse_frame(wire).has_value()) << spaced(wire);
  }
}

TEST(Encoder, PutsPreamblesInFront) {
  EXPECT_EQ(spaced(encode_request({.address = polling_address{0}, .preambles = 5}, {0})),
            "FF FF FF FF FF 02 80 00 00 82");
}

TEST(Encoder, PutsTheCommandBeforeTheByteCountH10) {
  EXPECT_EQ(spaced(encode_request({make_unique_id(0x1502, 0x0D9143)}, {1})),
            "82 95 02 0D 91 43 01 00 CB");
}

TEST(Encoder, BroadcastsWithOnlyTheMasterBit) {
  EXPECT_EQ(spaced(encode_request({broadcast_address}, {11, from_hex("31 4C 70 C2 08 20")})),
            "82 80 00 00 00 00 0B 06 31 4C 70 C2 08 20 E8");
}

TEST(Encoder, WrapsOnlyCommandsAbove255In31) {
  EXPECT_EQ(spaced(encode_request({flow_meter}, {255})), "82 B9 FD 95 26 6F FF 00 E5");
  EXPECT_EQ(spaced(encode_request({flow_meter}, {256})), "82 B9 FD 95 26 6F 1F 02 01 00 06");
}

TEST(Encoder, SetsTheBurstBitInEveryBurst) {
  EXPECT_EQ(spaced(encode_burst({polling_address{1}}, {1, 0, 0x10})), "01 C1 01 02 00 10 D3");
}

TEST(Encoder, RefusesAnAddressThatDoesNotFitH6) {
  EXPECT_EQ(spaced(encode_request({polling_address{63}}, {0})), "02 BF 00 00 BD");
  EXPECT_TRUE(fails([] { encode_request({polling_address{64}}, {0}); }, errc::value_too_large,
                    "the polling address is 64, but a frame allows at most 63"));
  EXPECT_TRUE(fails([] { encode_request({unique_id{0xBE0105F04D}}, {0}); }, errc::value_too_large,
                    "BE0105F04D has more than 38 bits"));
}

TEST(Encoder, FillsTheByteCountButNeverOverflowsIt) {
  const auto check = [](std::size_t most, auto encode) {
    EXPECT_EQ(parse_frame(encode(bytes(most))).value().raw().size(), 264U);
    EXPECT_TRUE(fails([&] { encode(bytes(most + 1)); }, errc::value_too_large, "data bytes"));
  };
  check(255, [](const bytes& data) { return encode_request({ld301}, {130, data}); });
  check(253, [](const bytes& data) { return encode_request({ld301}, {533, data}); });
  check(253, [](const bytes& data) { return encode_reply({ld301}, {130, 0, 0, data}); });
  check(251, [](const bytes& data) { return encode_burst({ld301}, {533, 0, 0, data}); });
}

TEST(Encoder, RefusesAnEnvelopeThatDoesNotFit) {
  const bytes four(4);
  EXPECT_TRUE(fails([&] { encode_request({.address = ld301, .expansion = four}, {0}); },
                    errc::value_too_large, "expansion bytes"));
  EXPECT_TRUE(fails([] { encode_request({.address = ld301, .preambles = 256}, {0}); },
                    errc::value_too_large, "preambles"));
}

}  // namespace
}  // namespace hart
