#include <hart/frame/decoder.hpp>
#include <hart/frame/encoder.hpp>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <string>
#include <vector>

namespace hart {
namespace {

using lines = std::vector<std::string>;

constexpr const char* ld301_reply = "86 BE 01 05 F0 4D 01 07 00 44 04 00 00 00 00 C7";

std::string on_the_wire(std::string_view frame) { return fmt::format(" FF FF FF FF FF {}", frame); }

// Keeps what a decoder finds: a good frame as hex, a damaged one as its fault.
struct recorder {
  frame_decoder decoder;
  lines found;

  void operator()(const frame_candidate& candidate) {
    found.push_back(candidate.frame() ? to_hex(candidate.raw, " ") : to_string(candidate.fault));
  }
  void feed(byte_view input) { decoder.feed(input, *this); }
  void feed(std::string_view hex) { feed(from_hex(hex)); }
  void flush() { decoder.flush(*this); }
  void bad_character() { decoder.bad_character(*this); }
};

TEST(Decoder, FindsOneFrameWhateverTheSplitH7) {
  const bytes wire = from_hex(on_the_wire(ld301_reply));
  for (std::size_t split = 0; split < wire.size(); ++split) {
    recorder line;
    line.feed(byte_view{wire}.first(split));
    line.feed(byte_view{});
    EXPECT_EQ(line.found, lines{});
    EXPECT_EQ(line.decoder.receiving(), split > 0);
    EXPECT_EQ(line.decoder.in_frame(), split > 5);
    line.feed(byte_view{wire}.subspan(split));
    EXPECT_EQ(line.found, lines{ld301_reply}) << split;
  }
}

TEST(Decoder, EndsAFrameByItsByteCountH9) {
  recorder line;
  line.feed("FF FF FF FF 06 80 00 0E 00 14 FE 1A 89 07 05 02 1B 08 01 21 63 3F 9E 00 00");
  EXPECT_EQ(line.found, lines{"06 80 00 0E 00 14 FE 1A 89 07 05 02 1B 08 01 21 63 3F 9E"});
  EXPECT_EQ(line.decoder.discarded_bytes(), 2U);
}

TEST(Decoder, SkipsJunkBeforeThePreamblesH11) {
  recorder line;
  line.feed("00 1C FF 86 FF FF 0C" + on_the_wire(ld301_reply));
  EXPECT_EQ(line.found, lines{ld301_reply});
  EXPECT_EQ(line.decoder.discarded_bytes(), 7U);
}

TEST(Decoder, NeedsTwoPreamblesH12) {
  recorder line;
  line.feed("FF 02 80 01 00 83");
  EXPECT_EQ(line.found, lines{});
  line.feed("FF FF 02 80 01 00 83");
  EXPECT_EQ(line.found, lines{"02 80 01 00 83"});
}

TEST(Decoder, AFalseStartThatEndsInsideAFrameDoesNotCostIt) {
  recorder line;
  line.feed("FF FF 06 80 00 09" + on_the_wire(ld301_reply));
  EXPECT_EQ(line.found, (lines{"wrong checksum", ld301_reply}));
  EXPECT_EQ(line.decoder.discarded_bytes(), 6U);
}

TEST(Decoder, AFalseStartWithALargeCountGivesUpItsFramesAtSilence) {
  recorder line;
  line.feed("FF FF 86 00 00 00 00 00 01 FE" + on_the_wire(ld301_reply) + on_the_wire(ld301_reply));
  EXPECT_EQ(line.found, lines{});
  line.flush();
  EXPECT_EQ(line.found, (lines{"cut short", ld301_reply, ld301_reply}));
  EXPECT_FALSE(line.decoder.receiving());
}

TEST(Decoder, AFrameInsideTheDataOfAGoodOneIsData) {
  const std::string outer = "06 80 82 0A 00 00 FF FF 02 80 00 00 82 55 5B";
  recorder line;
  for (const std::uint8_t byte : from_hex(on_the_wire(outer))) line.feed(byte_view{&byte, 1});
  line.flush();
  EXPECT_EQ(line.found, lines{outer});
}

TEST(Decoder, NoFrameSpansABadCharacter) {
  const bytes wire = from_hex(on_the_wire(ld301_reply));
  for (std::size_t at = 6; at < wire.size(); ++at) {
    recorder line;
    line.feed(byte_view{wire}.first(at));
    line.bad_character();
    line.feed(byte_view{wire}.subspan(at));
    line.feed(wire);
    EXPECT_EQ(line.found, (lines{"parity or framing error", ld301_reply})) << at;
  }
}

TEST(Decoder, PreamblesDoNotOutlastSilence) {
  recorder line;
  line.feed("FF FF FF");
  line.flush();
  line.feed(ld301_reply);
  EXPECT_EQ(line.found, lines{});
}

TEST(Decoder, HoldsTheLongestFrame) {
  bytes frame = from_hex("E2 80 00 00 00 01 0A 0B 0C 82 FF");
  frame.resize(longest_frame - 1);
  frame.push_back(0x13);
  recorder line;
  line.feed("FF FF");
  for (const std::uint8_t byte : frame) line.feed(byte_view{&byte, 1});
  EXPECT_EQ(line.found, lines{to_hex(frame, " ")});
}

// Rich in preambles, delimiters and small counts, so that false starts abound.
bytes any_junk() {
  using rc::gen::element;
  return *rc::gen::container<bytes>(
      rc::gen::oneOf(rc::gen::just<std::uint8_t>(0xFF),
                     element<std::uint8_t>(0xFF, 0x86, 0x02, 0x06, 0xE1, 0x00, 0x03),
                     rc::gen::arbitrary<std::uint8_t>()));
}

bytes any_frame() {
  const frame_envelope envelope{.address = *rc::gen::arbitrary<bool>() ? address{polling_address{7}}
                                                                       : unique_id{0x3E0105F04D},
                                .preambles = *rc::gen::inRange<std::size_t>(2, 21)};
  bytes data = any_junk();
  data.resize(std::min<std::size_t>(data.size(), 251));
  return encode_reply(envelope, {*rc::gen::arbitrary<std::uint16_t>(), 0, 0, data});
}

void append(bytes& stream, const bytes& more) {
  stream.insert(stream.end(), more.begin(), more.end());
}

TEST(DecoderProperty, AnySplitGivesTheSameResults) {
  EXPECT_TRUE(rc::check([] {
    bytes stream;
    for (int part = 0; part < 4; ++part) {
      append(stream, any_junk());
      append(stream, any_frame());
    }
    recorder whole;
    whole.feed(stream);
    whole.flush();

    recorder pieces;
    for (byte_view rest = stream; !rest.empty();) {
      const auto size = std::min(rest.size(), *rc::gen::inRange<std::size_t>(1, 40));
      pieces.feed(rest.first(size));
      rest = rest.subspan(size);
    }
    pieces.flush();
    RC_ASSERT(pieces.found == whole.found);
    RC_ASSERT(pieces.decoder.discarded_bytes() == whole.decoder.discarded_bytes());
  }));
}

TEST(DecoderProperty, JunkNeverCostsTheNextFrame) {
  EXPECT_TRUE(rc::check([] {
    bytes stream = any_junk();
    const std::size_t junk_size = stream.size();
    const bytes frame = any_frame();
    append(stream, frame);
    // One false start in 256 has a right checksum, and then it is a frame to any receiver.
    for (std::size_t at = 0; at < junk_size; ++at) {
      const frame_candidate other = inspect_frame(byte_view{stream}.subspan(at));
      RC_PRE(other.preambles < 2 || at + other.preambles >= junk_size || !other.frame());
    }
    recorder line;
    line.feed(stream);
    line.flush();
    RC_ASSERT(!line.found.empty());
    RC_ASSERT(line.found.back() == to_hex(inspect_frame(frame).raw, " "));
  }));
}

}  // namespace
}  // namespace hart
