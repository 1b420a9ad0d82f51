// Also run under ThreadSanitizer.
#include <hart/devices.hpp>
#include <hart/ip/server.hpp>
#include <hart/master.hpp>
#include <hart/modbus/master.hpp>
#include <hart/sim/links.hpp>
#include <hart/sim/modbus_bus.hpp>
#include <hart/transport/asio_scheduler.hpp>

#include <boost/asio/bind_cancellation_slot.hpp>
#include <boost/asio/bind_executor.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/detached.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/strand.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <gtest/gtest.h>

#include <future>
#include <thread>

namespace hart::test {
namespace {

namespace asio = boost::asio;

enum class ending : std::uint8_t { cancel, close, destroy };

// Starts many operations at once, and ends the rest when the first has completed.
template <class Master>
class work_in_flight {
 public:
  work_in_flight(asio::io_context& context, Master opened, ending how)
      : strand_{asio::make_strand(context)}, master_{std::move(opened)}, how_{how} {}

  template <class Address>
  void start(Address address) {
    master_->async_identify(address,
                            asio::bind_executor(strand_, [this](result<async_device> found) {
                              start_reads(device_.emplace(found.value()));
                            }));
  }

  /// Waits for as many completions as there are operations, and lets go of the link from here.
  void finish() {
    all_done_.get_future().wait();
    master_.reset();
    device_.reset();
  }

  void check() const {
    std::size_t ended_early = 0;
    for (const auto& outcomes : outcomes_) {
      ASSERT_EQ(outcomes.size(), 1U);
      if (outcomes[0] == errc::cancelled || outcomes[0] == errc::closed) {
        ++ended_early;
      } else {
        EXPECT_EQ(outcomes[0], errc{});
      }
    }
    EXPECT_GT(ended_early, 0U);
  }

 private:
  static constexpr std::size_t operations = 16;

  // The first ends at once. The last would never end by itself.
  void start_reads(const async_device& device) {
    device.async_run([](session&) { return throw_if_interrupted(); }, handler(0));
    for (std::size_t index = 1; index + 1 < operations; ++index) device.async_read(handler(index));
    device.async_run([](session& open) { return sleep_for(open.clock(), std::chrono::hours{1}); },
                     handler(operations - 1));
  }

  auto handler(std::size_t index) {
    return asio::bind_cancellation_slot(
        signals_.at(index).slot(), asio::bind_executor(strand_, [this, index](const auto& outcome) {
          outcomes_.at(index).push_back(outcome.error().code());
          if (++completions_ == 1) end_the_rest();
          if (completions_ == operations) all_done_.set_value();
        }));
  }

  void end_the_rest() {
    if (how_ == ending::close) master_->close();
    if (how_ == ending::destroy) master_.reset();
    if (how_ != ending::cancel) return;
    for (auto& signal : signals_) signal.emit(asio::cancellation_type::terminal);
  }

  asio::strand<asio::io_context::executor_type> strand_;
  std::optional<Master> master_;
  std::optional<async_device> device_;
  ending how_;
  std::array<asio::cancellation_signal, operations> signals_;
  std::array<std::vector<errc>, operations> outcomes_;
  std::size_t completions_ = 0;
  std::promise<void> all_done_;
};

// A context on four threads, which also runs the far end of each link.
class WorkInFlight : public testing::TestWithParam<ending> {
 protected:
  template <class Master, class Address>
  void check_on(Master opened, Address address, const std::function<void()>& end_far_end = [] {}) {
    work_in_flight<Master> work{context, std::move(opened), GetParam()};
    auto running = asio::make_work_guard(context);
    work.start(address);
    {
      const std::array<std::jthread, 4> threads{run(), run(), run(), run()};
      work.finish();
      far_end->post(end_far_end);
      running.reset();
    }
    // The context has run out of work, so no handler is still to come.
    work.check();
    context.restart();
  }

  std::jthread run() {
    return std::jthread{[this] { context.run(); }};
  }

  asio::io_context context;
  std::unique_ptr<scheduler> far_end = make_scheduler(context.get_executor());
};

TEST_P(WorkInFlight, OnInstantLinksEndsOnce) {
  for (int round = 0; round < 10; ++round) {
    check_on(master{context.get_executor(), "sim:generic", sim::options()}, polling_address{0});
    check_on(modbus::master{context.get_executor(), "sim:ultima-opir-5", sim::modbus_options()},
             modbus::unit_address{1});
  }
}

TEST_P(WorkInFlight, OnASerialLoopEndsOnce) {
  std::optional<sim::loop> wire = sim::make_loop(*far_end, {"generic"});
  check_on(master{context.get_executor(), sim::serve_on_pseudo_terminal(*wire) + "?latency=2s"},
           polling_address{0}, [&wire] { wire.reset(); });
}

TEST_P(WorkInFlight, OnASerialBusEndsOnce) {
  std::optional<sim::modbus_bus> bus = sim::make_bus(*far_end, {"ultima-opir-5"});
  check_on(
      modbus::master{
          context.get_executor(), bus->serve_on_pseudo_terminal(), {.plugins = all_plugins()}},
      modbus::unit_address{1}, [&bus] { bus.reset(); });
}

TEST_P(WorkInFlight, OverHartIpEndsOnce) {
  std::optional<ip::server> server{
      ip::server{*far_end, "sim:generic", sim::options(), {.listen = "127.0.0.1:0"}}};
  check_on(master{context.get_executor(), server->link()},
           sim::make_instrument("generic")->long_address(), [&server] { server.reset(); });
}

asio::awaitable<void> identify_beside_an_await(errc& without_port, std::string& plugin_name) {
  master plain{co_await asio::this_coro::executor, "/nonexistent/port"};
  const auto missing = co_await plain.async_identify(polling_address{0}, asio::use_awaitable);
  without_port = missing.error().code();
  master simulated{co_await asio::this_coro::executor, "sim:xgardiq", sim::options()};
  const auto found = co_await simulated.async_identify(polling_address{0}, asio::use_awaitable);
  plugin_name = found.value().plugin().model.name;
}

// GCC 12 would miscompile a default argument here.
TEST(DefaultOptions, SurviveAnAwaitInTheSameStatement) {
  asio::io_context context;
  errc without_port{};
  std::string plugin_name;
  asio::co_spawn(context, identify_beside_an_await(without_port, plugin_name), asio::detached);
  context.run();
  EXPECT_EQ(without_port, errc::port_not_found);
  EXPECT_EQ(plugin_name, "xgardiq");
}

std::string name_of_ending(const testing::TestParamInfo<ending>& tested) {
  return std::array{"Cancelling", "Closing", "Destroying"}.at(tested.index);
}

INSTANTIATE_TEST_SUITE_P(By, WorkInFlight,
                         testing::Values(ending::cancel, ending::close, ending::destroy),
                         name_of_ending);

}  // namespace
}  // namespace hart::test
