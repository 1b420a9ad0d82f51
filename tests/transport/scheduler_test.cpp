#include <hart/transport/asio_scheduler.hpp>
#include <hart/transport/event_loop.hpp>
#include <hart/transport/pseudo_terminal.hpp>
#include <hart/transport/serial_port.hpp>

#include "transport/recorder.hpp"

#include <boost/asio/io_context.hpp>
#include <gtest/gtest.h>

#include <csignal>
#include <numeric>
#include <thread>

namespace hart::test {
namespace {

using namespace std::chrono_literals;

class AsioScheduler : public testing::Test {
 protected:
  void run_on_four_threads() {
    std::array<std::jthread, 4> threads;
    for (auto& thread : threads) thread = std::jthread{[this] { context.run(); }};
  }

  boost::asio::io_context context;
  std::unique_ptr<scheduler> loop = make_scheduler(context.get_executor());
};

TEST_F(AsioScheduler, RunsWorkInOrderEvenAfterItIsDestroyed) {
  std::vector<int> expected(2000);
  std::iota(expected.begin(), expected.end(), 0);
  std::vector<int> order;
  for (const int number : expected) loop->post([&order, number] { order.push_back(number); });
  loop.reset();
  EXPECT_TRUE(order.empty());
  run_on_four_threads();
  EXPECT_EQ(order, expected);
}

TEST_F(AsioScheduler, ATimerThatIsAlreadyDueCanStillBeStopped) {
  int fired = 0;
  auto cancelled = loop->make_timer([&] { ++fired; });
  auto destroyed = loop->make_timer([&] { ++fired; });
  auto postponed = loop->make_timer([&] { ++fired; });
  std::unique_ptr<timer> first = loop->make_timer([&] {
    cancelled->cancel();
    destroyed.reset();
    postponed->expire_at(time_point::max());
    first.reset();
  });
  first->expire_at(loop->now() - 1s);
  for (timer* later : {cancelled.get(), destroyed.get(), postponed.get()}) {
    later->expire_at(loop->now());
  }
  context.run();
  EXPECT_EQ(first, nullptr);
  EXPECT_EQ(fired, 0);
}

TEST_F(AsioScheduler, ATimerFiresOnceAtItsLatestSetting) {
  std::vector<time_point> fired;
  const auto alarm = loop->make_timer([&] { fired.push_back(loop->now()); });
  const time_point moment = loop->now() + 5ms;
  alarm->expire_at(loop->now());
  alarm->expire_at(moment);
  context.run();
  ASSERT_EQ(fired.size(), 1U);
  EXPECT_GE(fired[0], moment);
}

TEST_F(AsioScheduler, RunsPortsOnSeveralThreadsAndThenRunsOutOfWork) {
  auto server = make_pseudo_terminal(*loop);
  auto port = make_serial_port(*loop, server->path(), {.baud = 460800});
  recorder at_server;
  recorder at_port;
  int rounds = 0;
  at_server.after_event = [&] {
    if (!at_server.heard.empty()) server->write(from_hex(std::exchange(at_server.heard, {})));
  };
  at_port.after_event = [&] {
    if (at_port.heard != "FF" || at_port.sent == rounds) return;
    at_port.heard.clear();
    if (++rounds < 200) {
      port->write(from_hex("FF"));
      return;
    }
    port.reset();
    server.reset();
    loop.reset();
  };
  loop->post([&] {
    server->open(at_server);
    port->open(at_port);
    port->write(from_hex("FF"));
  });
  run_on_four_threads();
  EXPECT_EQ(rounds, 200);
}

TEST(EventLoop, RunsOnePieceAtATimeAndAgainAfterFallingIdle) {
  const auto loop = make_event_loop();
  int ran = 0;
  EXPECT_FALSE(loop->run_one());
  loop->post([&] { ++ran; });
  loop->post([&] { ++ran; });
  EXPECT_TRUE(loop->run_one());
  EXPECT_EQ(ran, 1);
  EXPECT_TRUE(loop->run_one());
  EXPECT_FALSE(loop->run_one());
}

// Raises the signals, and gives those that a watch hears up to the first SIGTERM.
std::vector<int> signals_heard(const std::vector<int>& raised) {
  const auto loop = make_event_loop();
  std::vector<int> heard;
  std::unique_ptr<signal_watch> watch = watch_stop_signals(*loop, [&](int signal) {
    heard.push_back(signal);
    if (signal == SIGTERM) watch.reset();
  });
  for (const int signal : raised) {
    std::raise(signal);
    if (signal == SIGINT) loop->run_one();
  }
  while (loop->run_one()) {
  }
  return heard;
}

TEST(SignalWatch, HearsEachStopSignal) {
  const auto before = std::signal(SIGHUP, SIG_DFL);
  const std::vector raised{SIGINT, SIGINT, SIGHUP, SIGTERM};
  EXPECT_EQ(signals_heard(raised), raised);
  std::signal(SIGHUP, before);
}

TEST(SignalWatch, LeavesAnIgnoredHangUpIgnored) {
  const auto before = std::signal(SIGHUP, SIG_IGN);
  EXPECT_EQ(signals_heard({SIGHUP, SIGTERM}), std::vector{SIGTERM});
  std::signal(SIGHUP, before);
}

}  // namespace
}  // namespace hart::test
