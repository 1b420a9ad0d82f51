#include <hart/modem/modulator.hpp>

#include "support/errors.hpp"

#include <spandsp.h>

#include <algorithm>
#include <bit>
#include <numbers>

namespace hart::modem {
namespace {

TEST(Modulator, SpandspHearsEveryByteWithItsParity) {
  bytes sent(5, 0xFF);
  for (unsigned value = 0; value < 256; ++value) sent.push_back(static_cast<std::uint8_t>(value));
  std::vector<std::int16_t> sound(800);
  for (const float sample : modulate(sent, {8000, 0.25F}))
    sound.push_back(static_cast<std::int16_t>(sample * 32767));
  sound.resize(sound.size() + 800);

  // Taken bit by bit, since spandsp's own framing drops characters that follow without a gap.
  std::string heard;
  const auto keep = [](void* into, int bit) {
    if (bit >= 0) static_cast<std::string*>(into)->push_back(bit == 0 ? '0' : '1');
  };
  fsk_rx_state_t* peer =
      fsk_rx_init(nullptr, &preset_fsk_specs[FSK_BELL202], FSK_FRAME_MODE_ASYNC, keep, &heard);
  fsk_rx(peer, sound.data(), static_cast<int>(sound.size()));
  fsk_rx_free(peer);

  std::string expected;
  for (const std::uint8_t value : sent) {
    const std::string highest_first = fmt::format("{:08b}", value);
    expected += '0' + std::string{highest_first.rbegin(), highest_first.rend()} +
                (std::popcount(value) % 2 == 0 ? "11" : "01");
  }
  EXPECT_NE(heard.find(expected), std::string::npos) << heard;
}

TEST(Modulator, KeepsItsLevelLengthAndPhaseAtAnyRate) {
  for (const double rate : {8000.0, 11025.0, 44100.0, 192000.0}) {
    const std::vector<float> samples = modulate(from_hex("FF FF 02 80 00 00 82"), {rate, 0.3F});
    EXPECT_NEAR(static_cast<double>(samples.size()), (4 + 7 * 11 + 2) * rate / 1200, 1);
    EXPECT_NEAR(std::ranges::max(samples), 0.3, 0.003);
    EXPECT_EQ(samples.front(), 0);
    const double steepest = 0.3 * 2 * std::sin(std::numbers::pi * 2200 / rate) * 1.001;
    for (std::size_t at = 1; at < samples.size(); ++at) {
      ASSERT_LE(std::abs(samples[at] - samples[at - 1]), steepest) << rate << " Hz, sample " << at;
    }
  }
}

TEST(Modulator, RefusesARateOrLevelOutOfRange) {
  EXPECT_TRUE(test::fails([] { modulate({}, {7999}); }, errc::invalid_value, "8000 to 192000"));
  EXPECT_TRUE(test::fails([] { modulate({}, {48000, 1.5F}); }, errc::invalid_value, "level"));
}

}  // namespace
}  // namespace hart::modem
