#include <hart/frame/decoder.hpp>
#include <hart/frame/encoder.hpp>

#include <benchmark/benchmark.h>

namespace {

using namespace hart;

constexpr std::size_t frames_in_stream = 1000;

// Replies to command 3 of 40 bytes, five preambles included, in blocks as a port might give them.
void decoding_frames(benchmark::State& state) {
  bytes stream;
  for (std::size_t number = 0; number < frames_in_stream; ++number) {
    const reply content{3, 0, 0x40, bytes(24, static_cast<std::uint8_t>(number))};
    for (const std::uint8_t byte :
         encode_reply({unique_id{0x3E01000000 + number}, {}, 5}, content)) {
      stream.push_back(byte);
    }
  }
  const auto block = static_cast<std::size_t>(state.range(0));
  frame_decoder decoder;
  std::size_t good = 0;
  for ([[maybe_unused]] auto round : state) {
    for (std::size_t at = 0; at < stream.size(); at += block) {
      decoder.feed(byte_view{stream}.subspan(at, std::min(block, stream.size() - at)),
                   [&good](const frame_candidate& heard) { good += heard.frame() ? 1U : 0U; });
    }
  }
  if (good != frames_in_stream * static_cast<std::size_t>(state.iterations())) {
    state.SkipWithError("frames were lost");
  }
  state.counters["frames"] = {static_cast<double>(good), benchmark::Counter::kIsRate};
  state.SetLabel("bar: 50M/s");
}
BENCHMARK(decoding_frames)->ArgName("block")->Arg(4096)->MinTime(2)->Unit(benchmark::kMicrosecond);

}  // namespace
