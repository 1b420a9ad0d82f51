#include <hart/modbus/client.hpp>

#include "modbus/libmodbus_server.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctime>

namespace {

using namespace hart;
using std::chrono::steady_clock;
using microseconds = std::chrono::duration<double, std::micro>;

constexpr int block = 10;
constexpr int polls = 100;
constexpr double least_share = 0.97;
constexpr int rounds = 41;
constexpr int polls_per_round = 500;

// At 9600 bit/s and 8N1, ten registers take 8 characters out and 25 back, each after a pause.
constexpr microseconds character{1e7 / 9600};
constexpr microseconds standard_pause = 3.5 * character;
constexpr microseconds until_reply_ends = (8 + 25) * character + standard_pause;

bool fell_short = false;

void fail(benchmark::State& state, const char* reason) {
  fell_short = true;
  state.SkipWithError(reason);
}

void poll(modbus::client& bus) {
  const auto contents =
      modbus::registers_in(bus.transact({1}, modbus::read_holding_registers(0, block)));
  if (contents.size() != block) throw std::runtime_error{"libhart read too little"};
}

void modbus_wire_limit(benchmark::State& state) {
  std::vector<time_point> arrivals;
  time_point reply_end;
  microseconds shortest_pause = microseconds::max();
  test::libmodbus_server far_end{[&] {
    arrivals.push_back(steady_clock::now());
    shortest_pause = std::min<microseconds>(shortest_pause, arrivals.back() - reply_end);
    std::this_thread::sleep_until(arrivals.back() + until_reply_ends);
    reply_end = steady_clock::now();
  }};
  modbus::client bus{"modbus-rtu:" + far_end.path()};
  poll(bus);
  while (state.KeepRunning()) poll(bus);
  far_end.stop();

  const microseconds cycle = microseconds{arrivals.back() - arrivals.front()} / polls;
  const double share = (until_reply_ends + standard_pause) / cycle;
  state.counters["cycle_ms"] = cycle.count() / 1000;
  state.counters["percent_of_limit"] = 100 * share;
  state.counters["shortest_pause_ms"] = shortest_pause.count() / 1000;
  state.SetLabel("bars: 97 % of the limit, and a pause of 3.65 ms");
  if (shortest_pause < standard_pause) {
    fail(state, "a request was sent before 3.5 characters had passed");
  } else if (share < least_share) {
    fail(state, fmt::format("only {:.1f} % of the wire limit", 100 * share).c_str());
  }
}

microseconds thread_time() {
  timespec used{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return std::chrono::seconds{used.tv_sec} + std::chrono::nanoseconds{used.tv_nsec};
}

// In microseconds, user and system time together.
double cpu_per_call(const std::function<void()>& call) {
  const microseconds before = thread_time();
  for (int count = 0; count < polls_per_round; ++count) call();
  return (thread_time() - before).count() / polls_per_round;
}

double libhart_round(const std::string& port) {
  modbus::client bus{"modbus-rtu:" + port + "?baud=9600&pause=0"};
  return cpu_per_call([&] { poll(bus); });
}

double libmodbus_round(const std::string& port) {
  const test::libmodbus_context bus{modbus_new_rtu(port.c_str(), 9600, 'N', 8, 1), modbus_free};
  modbus_set_slave(bus.get(), 1);
  if (modbus_connect(bus.get()) != 0) throw std::runtime_error{"libmodbus did not connect"};
  std::array<std::uint16_t, block> contents{};
  const double used = cpu_per_call([&] {
    if (modbus_read_registers(bus.get(), 0, block, contents.data()) != block) {
      throw std::runtime_error{"libmodbus read too little"};
    }
  });
  modbus_close(bus.get());
  return used;
}

double median(std::vector<double> samples) {
  std::sort(samples.begin(), samples.end());
  return samples[samples.size() / 2];
}

// The two take turns on one server, so that a change in the machine's load meets both.
void modbus_cpu(benchmark::State& state) {
  const test::libmodbus_server far_end;
  std::vector<double> ours;
  std::vector<double> theirs;
  while (state.KeepRunning()) {
    ours.push_back(libhart_round(far_end.path()));
    theirs.push_back(libmodbus_round(far_end.path()));
  }
  state.counters["libhart_us"] = median(ours);
  state.counters["libmodbus_us"] = median(theirs);
  if (median(ours) > median(theirs)) {
    fail(state,
         fmt::format("{:.1f} us of CPU against libmodbus's {:.1f}", median(ours), median(theirs))
             .c_str());
  }
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  benchmark::RegisterBenchmark("modbus_wire_limit", modbus_wire_limit)
      ->Iterations(polls)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
  benchmark::RegisterBenchmark("modbus_cpu", modbus_cpu)
      ->Iterations(rounds)
      ->Unit(benchmark::kMillisecond);
  benchmark::RunSpecifiedBenchmarks();
  return fell_short ? EXIT_FAILURE : EXIT_SUCCESS;
}
