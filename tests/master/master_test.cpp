#include <hart/hart.hpp>

#include "master/scripted_line.hpp"
#include "support/errors.hpp"

#include <boost/asio/bind_cancellation_slot.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/use_future.hpp>

#include <thread>

namespace hart {
namespace {

namespace asio = boost::asio;
using namespace test;

class Master : public testing::Test {
 protected:
  void TearDown() override {
    loop.reset();
    context.run();
    EXPECT_TRUE(line.played_out());
  }

  async_device transmitter() {
    line.expect(ld301::ask_identity, ld301::identity);
    loop.emplace(context.get_executor(), "script:line?sole=true", options);
    std::optional<async_device> found;
    loop->async_identify(polling_address{0},
                         [&](result<async_device> outcome) { found = outcome.value(); });
    while (!found) context.run_one();
    context.restart();
    return *found;
  }

  auto noting() {
    return [this](auto outcome) { codes.push_back(outcome.error().code()); };
  }

  static constexpr errc success{};

  asio::io_context context;
  script line;
  master_options options = line.options();
  std::optional<master> loop;
  std::vector<errc> codes;
};

asio::awaitable<unit> unit_of(async_device device) {
  const auto pv = co_await device.async_execute(read_primary_variable{}, asio::use_awaitable);
  co_return pv.value().unit;
}

TEST_F(Master, CompletesFuturesAndCoroutinesOnSeveralThreads) {
  const async_device device = transmitter();
  line.expect(ld301::ask_pv, ld301::pv, 2);
  auto by_future = device.async_execute(read_primary_variable{}, asio::use_future);
  auto by_coroutine = asio::co_spawn(context, unit_of(device), asio::use_future);
  auto running = asio::make_work_guard(context);
  const std::jthread first{[this] { context.run(); }};
  const std::jthread second{[this] { context.run(); }};
  EXPECT_EQ(by_future.get().value().outcome.device_status, 0x44);
  EXPECT_EQ(by_coroutine.get(), unit::millimetres_of_water_at_68_f);
  auto counters = loop->async_counters(asio::use_future);
  running.reset();
  EXPECT_EQ(counters.get().value().replies, 3U);
}

TEST_F(Master, TheQueueIsBoundedAndAQueuedRequestCanBeCancelled) {
  options.queue_limit = 2;
  const async_device device = transmitter();
  line.expect(ld301::ask_pv, ld301::pv);
  asio::cancellation_signal stop;
  device.async_execute(read_primary_variable{}, noting());
  device.async_execute(zero_primary_variable{},
                       asio::bind_cancellation_slot(stop.slot(), noting()));
  device.async_execute(read_primary_variable{}, noting());
  stop.emit(asio::cancellation_type::terminal);
  EXPECT_TRUE(codes.empty());
  context.run();
  EXPECT_EQ(codes, (std::vector{errc::queue_full, errc::cancelled, success}));
}

TEST_F(Master, DestructionCompletesEveryHandlerOnce) {
  options.trace = [this](const trace_event& event) {
    if (event.kind == trace_kind::sent && event.frame.size() > 5) loop.reset();
  };
  const async_device device = transmitter();
  line.expect(ld301::ask_zero);
  device.async_execute(zero_primary_variable{}, noting());
  device.async_execute(read_primary_variable{}, noting());
  loop->async_listen([](const address&, const reply&) { return true; }, noting());
  device.async_run([](session& talk) { return sleep_for(talk.clock(), std::chrono::hours{1}); },
                   noting());
  context.run();
  std::sort(codes.begin(), codes.end());
  EXPECT_EQ(codes,
            (std::vector{errc::closed, errc::closed, errc::outcome_unknown, errc::cancelled}));
}

}  // namespace
}  // namespace hart
