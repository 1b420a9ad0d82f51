#include <hart/ip/server.hpp>
#include <hart/sim/links.hpp>
#include <hart/transport/event_loop.hpp>

#include <benchmark/benchmark.h>

#include <atomic>
#include <thread>

namespace {

// The clients take turns on one thread, and the server has another.
void serving(benchmark::State& state) {
  const auto loop = hart::make_event_loop();
  const hart::ip::server server{
      *loop, "sim:generic,generic", hart::sim::options(), {.listen = "127.0.0.1:0"}};
  std::atomic<bool> stopping = false;
  std::thread runner{[&] {
    while (!stopping && loop->run_one()) {
    }
  }};
  {
    std::vector<hart::client> clients;
    std::vector<hart::device> devices;
    for (auto count = state.range(0); count > 0; --count) {
      devices.push_back(clients.emplace_back(server.link()).identify(hart::polling_address{1}));
    }
    std::size_t turn = 0;
    for ([[maybe_unused]] auto round : state) {
      benchmark::DoNotOptimize(
          devices[turn++ % devices.size()].execute(hart::read_primary_variable{}).value);
    }
  }
  loop->post([&stopping] { stopping = true; });
  runner.join();
  state.counters["requests"] = {static_cast<double>(state.iterations()),
                                benchmark::Counter::kIsRate};
  state.counters["bar"] = 10000;
}
BENCHMARK(serving)->ArgName("clients")->Arg(1)->Arg(64)->UseRealTime()->MinTime(2);

}  // namespace
