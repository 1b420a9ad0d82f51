#include <hart/devices.hpp>
#include <hart/model/virtual_clock.hpp>
#include <hart/plant/monitor.hpp>
#include <hart/sim/links.hpp>
#include <hart/sim/modbus_bus.hpp>

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <random>

namespace {

using namespace hart;
using namespace std::chrono_literals;

constexpr std::string_view plant_text = R"(version = 1
[[loop]]
link = "sim:observer-i,xgardiq+alarm,fl4000h+fault,excalibur-7000"
interval = 10
device = [{address = 0}, {address = 1}, {address = 2}, {address = 3}, {address = 4}]
[[loop]]
link = "sim:ultima-opir-5"
interval = 10
[[loop]]
link = "noisy:loop?retries=1"
interval = 10
)";

// The simulators keep their last 10,000 requests, and have that many after two days.
void monitoring_for_a_month(benchmark::State& state) {
  virtual_clock clock;
  std::mt19937 random{1200};
  sim::loop noisy = sim::make_loop(clock, {"generic"});
  for (const auto kind :
       {sim::fault_kind::lost_reply, sim::fault_kind::late_reply, sim::fault_kind::reply_checksum,
        sim::fault_kind::busy, sim::fault_kind::delayed_response}) {
    noisy.inject({kind, sim::fault::always, 0, 400ms,
                  [&](const frame_view&) { return random() % 20 == 0; }});
  }
  plant::monitor_options options{.hart = sim::options(), .modbus = sim::modbus_options()};
  options.hart.schemes["noisy"] = [&noisy](scheduler&, link_string&) { return noisy.make_port(); };
  options.protocol_of = [](const link_string& link) {
    return sim::is_modbus_instrument(link.target()) ? protocol::modbus : protocol::hart;
  };
  options.on_sample = [&state](const plant::origin&, const plant::sample& taken) {
    ++state.counters[taken.failure ? "failures" : "samples"];
  };
  options.on_change = [&state](const plant::origin&, const plant::change&) {
    ++state.counters["events"];
  };

  const auto heap_after = [&clock](duration span) {
    clock.advance(span);
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd) / 1024;
  };
  for ([[maybe_unused]] auto once : state) {
    const plant::monitor running{clock, plant::parse_plant(plant_text), options};
    const double early = heap_after(3 * 24h);
    const double late = heap_after(28 * 24h);
    state.counters["KiB_on_day_3"] = early;
    state.counters["KiB_on_day_31"] = late;
    state.counters["ratio"] = late / early;
  }
  clock.advance(1min);
  state.SetLabel("bar: a ratio of 1.01");
}
BENCHMARK(monitoring_for_a_month)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
