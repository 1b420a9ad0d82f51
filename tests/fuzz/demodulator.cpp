#include <hart/modem/frame_receiver.hpp>

#include "fuzz/target.hpp"

#include <cstring>

namespace hart::fuzz {
namespace {

std::vector<std::string> frames_heard(std::span<const float> samples, std::size_t block,
                                      const modem::demodulator_options& options) {
  std::vector<std::string> heard;
  modem::frame_receiver receiver{
      options, [&heard](const modem::heard_frame& frame) {
        heard.push_back(to_string(frame.candidate) + to_hex(frame.candidate.raw));
      }};
  for (std::size_t at = 0; at < samples.size(); at += block) {
    receiver.feed(samples.subspan(at, std::min(block, samples.size() - at)));
  }
  receiver.finish();
  return heard;
}

// Samples have 8 bits, or are floats, which brings in NaN and the extremes.
void fuzz_demodulator(byte_view input) {
  choices given{input};
  modem::demodulator_options options{given.one_of(std::array{8000.0, 11025.0, 48000.0, 192000.0})};
  const unsigned use = given.byte();
  if ((use & 1U) != 0) options.volts_full_scale = 1;
  const std::size_t block = given.byte() + 1U;
  std::vector<float> samples;
  while (!given.empty()) {
    const std::uint8_t level = given.byte();
    samples.push_back(static_cast<float>(level - 128) / 128);
    const byte_view bits = level == 0 && (use & 2U) != 0 ? given.take(sizeof(float)) : byte_view{};
    if (bits.size() == sizeof(float)) std::memcpy(&samples.back(), bits.data(), sizeof(float));
  }
  require(frames_heard(samples, block, options) == frames_heard(samples, samples.size(), options),
          "any split gives the same frames");
}

std::vector<bytes> demodulator_seeds() {
  bytes sound;
  for (const float sample : modem::modulate(from_hex("FFFFFFFFFF 0280000082"), {8000})) {
    sound.push_back(static_cast<std::uint8_t>(128 + 127 * sample));
  }
  return {bytes{0, 0, 6} + sound, bytes{0, 3, 200} + sound + from_hex("00 0000807F") + sound};
}

}  // namespace

target demodulator_target() { return {"demodulator", fuzz_demodulator, demodulator_seeds}; }

}  // namespace hart::fuzz
