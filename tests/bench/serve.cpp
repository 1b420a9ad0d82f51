#include <hart/ip/server.hpp>
#include <hart/sim/links.hpp>
#include <hart/transport/event_loop.hpp>

#include <benchmark/benchmark.h>

#include <atomic>
#include <thread>

namespace {

hart::task<> read_often(hart::session& device, int times) {
  for (; times > 0; --times) co_await device.execute(hart::read_primary_variable{});
}

// The clients share one thread, each with a request under way, and the server has another.
void serving(benchmark::State& state) {
  constexpr int reads_per_round = 100;
  const auto loop = hart::make_event_loop();
  const hart::ip::server server{
      *loop, "sim:generic,generic", hart::sim::options(), {.listen = "127.0.0.1:0"}};
  std::atomic<bool> stopping = false;
  std::thread runner{[&] {
    while (!stopping && loop->run_one()) {
    }
  }};
  {
    const auto host = hart::make_event_loop();
    std::vector<hart::client> clients;
    std::vector<hart::session*> sessions;
    std::vector<hart::device> devices;
    const auto keep = [&sessions](hart::session& device) {
      sessions.push_back(&device);
      return read_often(device, 1);
    };
    for (auto count = state.range(0); count > 0; --count) {
      devices
          .emplace_back(
              clients.emplace_back(*host, server.link()).identify(hart::polling_address{1}))
          .run(keep);
    }
    for ([[maybe_unused]] auto round : state) {
      std::size_t running = sessions.size();
      for (hart::session* device : sessions) {
        hart::spawn(read_often(*device, reads_per_round), [&](const hart::result<void>& ended) {
          if (ended.has_error()) state.SkipWithError(ended.error().what());
          --running;
        });
      }
      while (running > 0) host->run_one();
      if (state.error_occurred()) break;
    }
  }
  loop->post([&stopping] { stopping = true; });
  runner.join();
  state.counters["requests"] = {
      static_cast<double>(state.iterations() * state.range(0) * reads_per_round),
      benchmark::Counter::kIsRate};
  state.counters["bar"] = 10000;
}
BENCHMARK(serving)->ArgName("clients")->Arg(1)->Arg(64)->UseRealTime()->MinTime(2);

}  // namespace
