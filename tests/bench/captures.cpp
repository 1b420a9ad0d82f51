#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>

namespace {

double seconds_to_run(const std::string& command) {
  const auto start = std::chrono::steady_clock::now();
  const int status = std::system((command + " >/dev/null 2>&1").c_str());
  // hartctl exits with 1 for the damaged frame that one capture holds.
  if (WEXITSTATUS(status) > 1) return std::numeric_limits<double>::quiet_NaN();
  return std::chrono::duration<double>{std::chrono::steady_clock::now() - start}.count();
}

// Each program decodes every field of the four captures, from start to exit.
void decoding_captures(benchmark::State& state) {
  const std::filesystem::path folder = HART_SHARED_DIR "/field-data/captures";
  if (!std::filesystem::exists(folder)) {
    state.SkipWithError("the shared captures are absent");
    return;
  }
  double ours = 0;
  double theirs = 0;
  for ([[maybe_unused]] auto round : state) {
    for (const auto& file : std::filesystem::directory_iterator{folder}) {
      if (!file.path().extension().string().starts_with(".pcap")) continue;
      ours += seconds_to_run(
          fmt::format("'{}' decode --json --file '{}'", HARTCTL, file.path().string()));
      theirs +=
          seconds_to_run(fmt::format("tshark -Y hart_ip -O hart_ip -r '{}'", file.path().string()));
    }
  }
  state.counters["hartctl_s"] = ours / static_cast<double>(state.iterations());
  state.counters["tshark_s"] = theirs / static_cast<double>(state.iterations());
  state.counters["ratio"] = ours / theirs;
  state.counters["bar"] = 0.1;
}
BENCHMARK(decoding_captures)->Iterations(3)->Unit(benchmark::kSecond);

}  // namespace
