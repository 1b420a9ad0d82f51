#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <cstdlib>

namespace {

// A file that includes one instrument's header, and decodes a reply of its.
void compiling(benchmark::State& state, const char* device, const char* command) {
  const std::string line = fmt::format(
      "printf '#include <hart/devices/{0}.hpp>\\nauto f(hart::byte_view data) {{ return "
      "hart::decode<hart::{0}::{1}::reply>(data); }}' | '{2}' -std=c++20 -O2 -c -xc++ - -o "
      "/dev/null "
      "-I'{3}/include' -I'{3}/devices/{0}/include' -I'{3}/devices/general_monitors/include'",
      device, command, HART_COMPILER, HART_SOURCE_DIR);
  for ([[maybe_unused]] auto round : state) {
    if (std::system(line.c_str()) != 0) state.SkipWithError("it does not compile");
  }
  state.SetLabel("bar: 3 s");
}

void in_seconds(benchmark::internal::Benchmark* run) {
  run->Iterations(3)->UseRealTime()->Unit(benchmark::kSecond);
}
BENCHMARK_CAPTURE(compiling, observer_i, "observer_i", "read_measurement")->Apply(in_seconds);
BENCHMARK_CAPTURE(compiling, xgardiq, "xgardiq", "read_alarm")->Apply(in_seconds);
BENCHMARK_CAPTURE(compiling, fl4000h, "fl4000h", "read_mode")->Apply(in_seconds);
BENCHMARK_CAPTURE(compiling, excalibur_7000, "excalibur_7000", "read_alarm")->Apply(in_seconds);
BENCHMARK_CAPTURE(compiling, ultima_opir5, "ultima_opir5", "read_mode")->Apply(in_seconds);

}  // namespace
