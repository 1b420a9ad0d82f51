#include <hart/plant/monitor.hpp>
#include <hart/sim/links.hpp>
#include <hart/transport/event_loop.hpp>

#include "transport/batching_loop.hpp"

#include <benchmark/benchmark.h>
#include <malloc.h>
#include <sys/resource.h>

#include <atomic>
#include <list>
#include <thread>

namespace {

using namespace hart;
using namespace std::chrono_literals;

constexpr duration warm_up = 8s;
constexpr duration measured = 15s;

// A transmitter on a pseudo-terminal, and how much of the protocol's limit its master has used.
struct far_end {
  explicit far_end(scheduler& clock, const std::atomic<bool>& measuring) : wire{clock} {
    wire.add(sim::make_instrument("generic"));
    wire.watch([this, &measuring](const sim::wire_frame& sent) {
      if (!measuring) return;
      const bool is_reply = parse_frame(sent.content).value().type() == frame_type::reply;
      if (first_reply_end)
        least += sent.end - sent.start + (is_reply ? timing::hold : timing::link_grant);
      if (!is_reply) return;
      if (first_reply_end)
        share = std::chrono::duration<double>{least} / (sent.end - *first_reply_end);
      if (!first_reply_end) first_reply_end = sent.end;
    });
  }

  sim::loop wire;
  std::string link = sim::serve_on_pseudo_terminal(wire);
  std::optional<time_point> first_reply_end;
  duration least{};
  double share = 0;
};

double thread_seconds() {
  timespec used{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return static_cast<double>(used.tv_sec) + static_cast<double>(used.tv_nsec) / 1e9;
}

void run_for(event_loop& loop, duration span) {
  bool over = false;
  const auto alarm = loop.make_timer([&over] { over = true; });
  alarm->expire_at(loop.now() + span);
  while (!over && loop.run_one()) {
  }
}

// The devices have a thread of their own, and deliver each character at its true time.
void monitoring(benchmark::State& state) {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);

  const auto loops = static_cast<double>(state.range(0));
  const auto field = make_event_loop();
  std::atomic<bool> measuring = false;
  std::list<far_end> devices;
  plant::plant_file plant;
  while (std::ssize(devices) < state.range(0))
    plant.loops.push_back({devices.emplace_back(*field, measuring).link, {}, {}});
  bool stopping = false;
  double device_cores = 0;
  std::thread serving{[&] {
    while (!stopping && field->run_one()) {
    }
    device_cores = thread_seconds() / std::chrono::duration<double>{warm_up + measured}.count();
  }};

  const auto host = detail::make_event_loop_for(plant.loops.size());
  double failures = 0;
  for ([[maybe_unused]] auto once : state) {
    const std::size_t heap_before = mallinfo2().uordblks;
    const plant::monitor running{
        *host, plant, {.on_sample = [&](const plant::origin&, const plant::sample& taken) {
          failures += taken.failure ? 1 : 0;
        }}};
    run_for(*host, warm_up);
    // This includes what the devices have allocated meanwhile.
    state.counters["KiB_per_loop"] =
        static_cast<double>(mallinfo2().uordblks - heap_before) / 1024 / loops;
    measuring = true;
    const double before = thread_seconds();
    run_for(*host, measured);
    const double cores =
        (thread_seconds() - before) / std::chrono::duration<double>{measured}.count();
    measuring = false;
    state.counters["cores"] = cores;
    state.counters["millicores_per_loop"] = 1000 * cores / loops;
  }
  while (host->run_one()) {
  }
  field->post([&stopping] { stopping = true; });
  serving.join();
  state.counters["device_cores"] = device_cores;
  state.counters["failed_samples"] = failures;
  state.counters["worst_percent_of_limit"] =
      100 * std::ranges::min_element(devices, {}, &far_end::share)->share;
  state.SetLabel(
      "bars: 95 % of the limit, 0.5 cores at 1,000 loops, 64 KiB, and no more per loop than at "
      "100");
}
BENCHMARK(monitoring)
    ->ArgName("loops")
    ->Arg(100)
    ->Arg(1000)
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

}  // namespace
