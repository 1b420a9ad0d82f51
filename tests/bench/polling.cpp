#include <hart/sim/links.hpp>
#include <hart/transport/event_loop.hpp>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

namespace {

using namespace hart;

constexpr int polls = 24;
constexpr double least_share = 0.98;
constexpr duration device_delay = timing::hold;

// Command 1 with five preambles: 14 characters out, and 21 back.
constexpr duration shortest_cycle =
    timing::characters(14) + device_delay + timing::characters(21) + timing::link_grant;

bool fell_short = true;

// A device on a pseudo-terminal, with a thread of its own so that the master cannot hold it up.
class remote_device {
 public:
  remote_device() {
    wire_.add(sim::make_instrument("generic"));
    wire_.watch([this](const sim::wire_frame& sent) { record(sent); });
    thread_ = std::thread{[this] {
      while (!stopping_ && events_->run_one()) {
      }
    }};
  }
  remote_device(const remote_device&) = delete;
  remote_device& operator=(const remote_device&) = delete;
  ~remote_device() { stop(); }

  [[nodiscard]] const std::string& link() const { return link_; }

  void stop() {
    if (!thread_.joinable()) return;
    events_->post([this] { stopping_ = true; });
    thread_.join();
  }

  // To be read after `stop`.
  std::vector<time_point> reply_ends;
  duration shortest_pause = duration::max();

 private:
  void record(const sim::wire_frame& sent) {
    if (parse_frame(sent.content).value().type() == frame_type::reply) {
      reply_ends.push_back(sent.end);
    } else if (!reply_ends.empty()) {
      shortest_pause = std::min(shortest_pause, sent.start - reply_ends.back());
    }
  }

  std::unique_ptr<event_loop> events_ = make_event_loop();
  sim::loop wire_{*events_, device_delay};
  std::string link_ = sim::serve_on_pseudo_terminal(wire_);
  bool stopping_ = false;
  std::thread thread_;
};

double in_milliseconds(duration span) {
  return std::chrono::duration<double, std::milli>{span}.count();
}

void back_to_back_polling(benchmark::State& state) {
  remote_device far_end;
  client host{far_end.link()};
  const device transmitter = host.identify(polling_address{0});
  while (state.KeepRunning()) transmitter.execute(read_primary_variable{});
  far_end.stop();

  // From the end of the reply to command 0, so that resends would count against it.
  const double cycle =
      in_milliseconds(far_end.reply_ends.back() - far_end.reply_ends.front()) / polls;
  const double share = in_milliseconds(shortest_cycle) / cycle;
  state.counters["cycle_ms"] = cycle;
  state.counters["percent_of_limit"] = 100 * share;
  state.counters["shortest_pause_ms"] = in_milliseconds(far_end.shortest_pause);
  state.SetLabel("bars: 98 % of the limit, and a pause of 73.3 ms");
  if (far_end.shortest_pause < timing::link_grant) {
    state.SkipWithError("a request was sent before RT2 had passed");
  } else if (share < least_share) {
    state.SkipWithError(fmt::format("only {:.1f} % of the protocol's limit", 100 * share).c_str());
  } else {
    fell_short = false;
  }
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  benchmark::RegisterBenchmark("back_to_back_polling", back_to_back_polling)
      ->Iterations(polls)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
  const std::size_t ran = benchmark::RunSpecifiedBenchmarks();
  return ran != 0 && fell_short ? EXIT_FAILURE : EXIT_SUCCESS;
}
