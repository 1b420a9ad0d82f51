// audio_peer INSTRUMENT RATE CHANNEL is the far end of ALSA's file plugin. It hears 16-bit stereo
// on standard input until that ends, and sounds on standard output as fast as that is read.

#include "audio/sampled_instrument.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <string>

namespace {

using stereo_frame = std::array<std::int16_t, 2>;
constexpr float full_scale = 32767;

// The plugin does not finish a short read. A pipe takes this much in one piece, and the link's
// blocks divide it, so no read is short.
using stereo_chunk = std::array<stereo_frame, 512>;

bool hear(hart::test::sampled_instrument& device, std::size_t channel) {
  stereo_chunk chunk{};
  const auto size = ::read(STDIN_FILENO, chunk.data(), sizeof chunk);
  if (size <= 0) return false;
  for (const auto& frame :
       std::span{chunk}.first(static_cast<std::size_t>(size) / sizeof(stereo_frame))) {
    const float sample = static_cast<float>(frame.at(channel)) / full_scale;
    device.hear({&sample, 1});
  }
  return true;
}

bool sound(hart::test::sampled_instrument& device, std::size_t channel) {
  stereo_chunk chunk{};
  for (auto& frame : chunk) {
    frame.at(channel) = static_cast<std::int16_t>(device.next_sample() * full_scale);
  }
  return ::write(STDOUT_FILENO, chunk.data(), sizeof chunk) > 0;
}

}  // namespace

int main(int count, char** words) {  // NOLINT(bugprone-exception-escape): the test shows it.
  const std::vector<std::string> given(words, words + count);
  hart::test::sampled_instrument device{given.at(1), std::stod(given.at(2))};
  const std::size_t channel = std::stoul(given.at(3)) - 1;
  std::array<pollfd, 2> ends{{{STDIN_FILENO, POLLIN, 0}, {STDOUT_FILENO, POLLOUT, 0}}};
  while (::poll(ends.data(), ends.size(), -1) > 0) {
    if (!(ends[0].revents != 0 ? hear(device, channel) : sound(device, channel))) break;
  }
}
