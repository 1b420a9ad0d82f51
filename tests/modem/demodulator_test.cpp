#include <hart/modem/demodulator.hpp>

#include "support/allocations.hpp"
#include "support/errors.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>
#include <random>

namespace hart::modem {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

// A real reply to command 1, behind two preambles.
bytes short_reply() { return from_hex("FF FF 86 BE 01 05 F0 4D 01 07 00 44 04 00 00 00 00 C7"); }

// A sender on a line. It shares nothing with the modulator.
struct test_line {
  double rate = 8000;
  double peak = 0.25;
  double tone_clock = 1;
  double bit_clock = 1;
  double seconds = 0;
  double cycles = 0.3;
  std::vector<float> samples;

  test_line& tone(double hz, double bits, double height) {
    const double end = seconds + bits / (1200 * bit_clock);
    while (static_cast<double>(samples.size()) < end * rate) {
      const double since = static_cast<double>(samples.size()) / rate - seconds;
      samples.push_back(static_cast<float>(height * std::sin(full_turn * (cycles + hz * since))));
    }
    cycles += hz * (end - seconds);
    seconds = end;
    return *this;
  }

  test_line& silence(double bits) { return tone(777, bits, 0); }
  test_line& mark(double bits) { return tone(1200 * tone_clock, bits, peak); }

  // `flipped` names bits to invert, from the start bit up.
  test_line& send(unsigned value, unsigned flipped = 0) {
    const unsigned parity = std::popcount(value) % 2 == 0 ? 0x200 : 0;
    const unsigned word = (value << 1 | parity | 0x400) ^ flipped;
    for (int bit = 0; bit < 11; ++bit) {
      tone(((word >> bit & 1) != 0 ? 1200 : 2200) * tone_clock, 1, peak);
    }
    return *this;
  }

  test_line& burst(const bytes& values, double gap = 0) {
    mark(3);
    for (const std::uint8_t value : values) send(value).mark(gap);
    return *this;
  }

  test_line& add_noise(double eb_n0, unsigned seed = 1) {
    std::mt19937 random{seed};
    std::normal_distribution noise{0.0, peak * std::sqrt(rate / 4800 / std::pow(10, eb_n0 / 10))};
    for (float& sample : samples) sample += static_cast<float>(noise(random));
    return *this;
  }
};

struct hearing final : demodulator::listener {
  virtual ~hearing() = default;

  void on_character(const character& heard) override {
    text += fmt::format("{:02X}{}{} ", heard.value, heard.parity_error ? "p" : "",
                        heard.framing_error ? "f" : "");
    starts.push_back(heard.start.count());
  }
  void on_carrier_end(bool too_weak) override { text += too_weak ? "weak " : "end "; }

  std::string text;
  std::vector<double> starts;
  signal_quality quality;
};

hearing hear(const test_line& line, std::optional<double> volts = {}, std::size_t block = 4096) {
  demodulator modem{{line.rate, volts}};
  hearing result;
  for (std::span rest{line.samples}; !rest.empty();) {
    const std::size_t size = std::min(block, rest.size());
    modem.feed(rest.first(size), result);
    rest = rest.subspan(size);
  }
  modem.finish(result);
  result.quality = modem.quality();
  return result;
}

std::string whole(const bytes& values) {
  std::string text;
  for (const std::uint8_t value : values) text += fmt::format("{:02X} ", value);
  return text + "end ";
}

bytes every_byte() {
  bytes values(2, 0xFF);
  for (unsigned value = 0; value < 256; ++value) values.push_back(static_cast<std::uint8_t>(value));
  return values;
}

TEST(Demodulator, HearsEveryRateUpToTheVeryLastSample) {
  for (const double rate : {8000.0, 9600.0, 11025.0, 22050.5, 44100.0, 48000.0, 192000.0}) {
    const hearing heard = hear(test_line{.rate = rate}.silence(9).burst(short_reply()));
    ASSERT_EQ(heard.text, whole(short_reply())) << rate;
    EXPECT_NEAR(heard.starts.front() * 1200, 12, 0.1) << rate;
    EXPECT_NEAR(heard.starts.back() * 1200, 12 + 17 * 11, 0.1) << rate;
    EXPECT_NEAR(heard.quality.level, 0.5, 0.01) << rate;
  }
}

TEST(Demodulator, FollowsToneAndBitClocksThatAreOffTogetherOrApart) {
  for (const double tones : {0.99, 1.0, 1.01}) {
    for (const double bits : {0.99, 1.0, 1.01}) {
      test_line line{.tone_clock = tones, .bit_clock = bits};
      EXPECT_EQ(hear(line.burst(every_byte()).add_noise(18)).text, whole(every_byte()))
          << tones << " " << bits;
    }
  }
}

TEST(Demodulator, GivesTheSameForAnySplit) {
  test_line line{.rate = 11025};
  for (int count = 0; count < 4; ++count) line.silence(30).burst(short_reply(), count * 0.4);
  const hearing expected = hear(line.add_noise(9), {}, line.samples.size());
  ASSERT_GT(expected.starts.size(), 50U);
  for (const std::size_t block : {1U, 7U, 256U, 1031U}) {
    const hearing heard = hear(line, {}, block);
    EXPECT_EQ(heard.text, expected.text) << block;
    EXPECT_EQ(heard.starts, expected.starts) << block;
    EXPECT_EQ(heard.quality.signal_to_noise, expected.quality.signal_to_noise) << block;
  }
}

TEST(Demodulator, GivesEachCharacterWithinThreeBits) {
  demodulator modem{{8000}};
  hearing heard;
  test_line line;
  line.burst(short_reply()).silence(20);
  std::size_t checked = 0;
  for (std::size_t at = 0; at < line.samples.size(); ++at) {
    modem.feed({&line.samples[at], 1}, heard);
    for (; checked < heard.starts.size(); ++checked) {
      EXPECT_LE((static_cast<double>(at) / 8000 - heard.starts[checked]) * 1200, 11 + 3);
    }
  }
  EXPECT_EQ(heard.text, whole(short_reply()));
}

TEST(Demodulator, AllocatesNothing) {
  struct counter final : demodulator::listener {
    virtual ~counter() = default;
    void on_character(const character& /*heard*/) override { ++characters; }
    void on_carrier_end(bool /*too_weak*/) override {}
    std::size_t characters = 0;
  } heard;
  const std::size_t at_start = test::allocations;
  test_line line;
  line.silence(50).burst(every_byte(), 0.5).add_noise(20);
  demodulator modem{{line.rate}};
  const std::size_t before = test::allocations;
  if (before == at_start) GTEST_SKIP() << "a sanitizer has replaced operator new";
  modem.feed(line.samples, heard);
  modem.finish(heard);
  EXPECT_EQ(test::allocations, before);
  EXPECT_EQ(heard.characters, every_byte().size());
}

TEST(Demodulator, HearsFrom120MillivoltsAndIgnores80) {
  const auto at = [](double volts, std::optional<double> scale) {
    return hear(test_line{.peak = volts / 2 / 5}.burst(short_reply()).add_noise(20), scale).text;
  };
  EXPECT_EQ(at(2, 5), whole(short_reply()));
  EXPECT_EQ(at(0.12, 5), whole(short_reply()));
  EXPECT_EQ(at(0.08, 5), "weak ");
  EXPECT_EQ(at(0.001, {}), whole(short_reply()));
}

TEST(Demodulator, CopesWithAnyIdleTimeBetweenCharacters) {
  for (const double gap : {0.05, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 1.0, 1.2, 1.7, 2.4, 5.5, 11.0}) {
    EXPECT_EQ(hear(test_line{}.burst(every_byte(), gap).add_noise(18)).text, whole(every_byte()))
        << gap;
  }
  EXPECT_EQ(hear(test_line{}.burst(short_reply(), 100).add_noise(18)).text, whole(short_reply()));
}

TEST(Demodulator, CopesWithGapsThatVary) {
  test_line line;
  line.mark(3);
  for (const unsigned value : every_byte()) {
    line.send(value).mark(value % 3 == 0 ? std::fmod(value * 0.137, 1.6) : 0);
  }
  EXPECT_EQ(hear(line.add_noise(18)).text, whole(every_byte()));
}

TEST(Demodulator, ReportsParityAndFramingErrorsAndRepairsNothing) {
  test_line line;
  line.burst({0xFF, 0xFF}).send(0x55, 0x200).send(0x55, 0x002).send(0x0F, 0x400).mark(2).send(0x82);
  line.send(0x00, 0x400).send(0x31);
  EXPECT_EQ(hear(line).text, "FF FF 55p 54p 0Ff 82 00f 31 end ");
}

TEST(Demodulator, HearsAReplyCloseBehindARequestAtAnotherLevelAndClock) {
  const bytes request = from_hex("FF FF FF 02 80 00 00 82");
  for (const double peak : {0.06, 0.2, 0.25, 1.0}) {
    for (const double pause : {1.5, 2.3, 3.0, 4.6, 7.0, 10.2}) {
      test_line line{.tone_clock = 1.01, .bit_clock = 1.01};
      line.burst(request).silence(pause);
      line.peak = peak;
      line.tone_clock = line.bit_clock = 0.99;
      const hearing heard = hear(line.burst(short_reply()).silence(20).add_noise(30));
      EXPECT_EQ(heard.text, whole(request) + whole(short_reply())) << peak << " " << pause;
      EXPECT_NEAR(heard.quality.frequency_error, -1, 0.1) << peak << " " << pause;
    }
  }
}

TEST(Demodulator, RejectsDcAndHum) {
  for (const double hz : {50.0, 60.0}) {
    test_line line{.rate = 44100};
    line.silence(20).burst(short_reply());
    double angle = 0;
    for (float& sample : line.samples) {
      sample += static_cast<float>(24 + 4 * line.peak * std::sin(angle));
      angle += full_turn * hz / line.rate;
    }
    EXPECT_EQ(hear(line).text, whole(short_reply())) << hz;
  }
}

TEST(Demodulator, MeasuresLevelClockAndNoise) {
  for (const double eb_n0 : {14.0, 22.0, 30.0}) {
    test_line line{.peak = 0.1, .tone_clock = 1.006, .bit_clock = 1.006};
    const signal_quality quality = hear(line.burst(every_byte()).add_noise(eb_n0), 2.5).quality;
    EXPECT_NEAR(quality.level, 0.5, 0.02);
    EXPECT_NEAR(quality.frequency_error, 0.6, 0.1);
    EXPECT_NEAR(quality.signal_to_noise, eb_n0, 1);
  }
}

TEST(Demodulator, HearsMostFramesAt10Decibels) {
  int received = 0;
  for (unsigned seed = 0; seed < 50; ++seed) {
    test_line line;
    line.silence(20 + seed * 0.13).burst(short_reply()).mark(2).silence(20).add_noise(10, seed);
    received += hear(line).text == whole(short_reply()) ? 1 : 0;
  }
  EXPECT_GE(received, 42);
}

TEST(Demodulator, HearsNothingInNoiseOrASteadyTone) {
  EXPECT_EQ(hear(test_line{}.silence(12000).add_noise(0)).text, "");
  for (const double hz : {1000.0, 1200.0, 1500.0, 1700.0, 2000.0, 2200.0}) {
    EXPECT_EQ(hear(test_line{}.silence(20).tone(hz, 300, 0.25).add_noise(20)).text, "") << hz;
  }
}

TEST(Demodulator, DoesNotCompleteACharacterThatWasCutShort) {
  test_line line;
  line.burst({0xFF, 0xFF, 0x86}).samples.resize(line.samples.size() - 20);
  EXPECT_EQ(hear(line).text, "FF FF end ");
}

TEST(Demodulator, RecoversFromWildSamples) {
  using limits = std::numeric_limits<float>;
  test_line line;
  line.silence(1000).burst(short_reply());
  std::ranges::copy(std::array{limits::quiet_NaN(), limits::infinity(), limits::max(), 1e9F},
                    line.samples.begin());
  EXPECT_EQ(hear(line).text, whole(short_reply()));
}

TEST(Demodulator, RefusesARateOrScaleOutOfRange) {
  EXPECT_TRUE(test::fails([] { demodulator{{7999}}; }, errc::invalid_value, "sample rate"));
  EXPECT_TRUE(test::fails([] { demodulator{{8000, 0}}; }, errc::invalid_value, "full scale"));
}

}  // namespace
}  // namespace hart::modem
