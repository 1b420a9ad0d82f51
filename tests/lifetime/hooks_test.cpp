#include <hart/commands/procedures.hpp>
#include <hart/master.hpp>
#include <hart/sim/generic_device.hpp>

#include "support/procedure_rig.hpp"
#include "support/refusing.hpp"

#include <boost/asio/io_context.hpp>

namespace hart::test {
namespace {

TEST(Hooks, ABurstHandlerIsForgottenWhenItsClockRunsDry) {
  rig<sim::generic_device> bench;
  int stale_calls = 0;
  const auto ended =
      bench.link.try_listen([&](const address&, const reply&) { return ++stale_calls != 0; });
  EXPECT_TRUE(is_error(ended.error(), errc::timed_out, "nothing more can happen"));

  ASSERT_EQ(bench.target.transact({109, from_hex("01")}).response_code, 0);
  int calls = 0;
  bench.link.listen([&](const address&, const reply&) { return ++calls < 3; });
  EXPECT_EQ(calls, 3);
  EXPECT_EQ(stale_calls, 0);
}

TEST(Hooks, WhatABurstHandlerThrowsEndsOnlyTheListening) {
  rig<sim::generic_device> bench;
  ASSERT_EQ(bench.target.transact({109, from_hex("01")}).response_code, 0);
  const auto ended = bench.link.try_listen(
      [](const address&, const reply&) -> bool { throw std::runtime_error{"disk full"}; });
  EXPECT_TRUE(is_error(ended.error(), errc::procedure_failed, "disk full"));
  EXPECT_TRUE(bench.target.try_execute(read_primary_variable{}).has_value());
}

TEST(Hooks, AProcedureCleansUpWhenOtherWorkOnItsLoopThrows) {
  rig<sim::generic_device> bench;
  bench.staff.on_perform = [](const std::string&) {};
  bench.staff.on_measure = [](const std::string&) { return 4.0F; };
  bench.staff.on_prompt = [&] {
    if (bench.instrument.fixed_current())
      bench.clock.post([] { throw std::runtime_error{"other work"}; });
  };
  EXPECT_THROW(std::ignore = bench.run(trim_current{}), std::runtime_error);
  EXPECT_EQ(bench.instrument.fixed_current(), std::nullopt);
  EXPECT_TRUE(bench.target.try_execute(read_primary_variable{}).has_value());
}

TEST(Hooks, WhatIsLeftOnIsToldInPlaceOfWhatTheLoopThrew) {
  rig<refusing<sim::generic_device>> bench;
  bench.staff.on_perform = [](const std::string&) {};
  bench.staff.on_measure = [](const std::string&) { return 4.0F; };
  bench.staff.on_prompt = [&] {
    if (!bench.instrument.fixed_current()) return;
    bench.instrument.refused = {40};
    bench.clock.post([] { throw std::runtime_error{"other work"}; });
  };
  EXPECT_TRUE(is_error(bench.run(trim_current{}).error(), errc::not_restored));
}

TEST(Hooks, AMasterTracesNothingOnceDestroyedAtWhateverStep) {
  bool identified = false;
  int traced = 0;
  for (int steps = 0; !identified; ++steps) {
    boost::asio::io_context context;
    std::optional<master> link;
    link.emplace(context.get_executor(), "sim:generic",
                 sim::options({.trace = [&](const trace_event&) {
                   ++traced;
                   EXPECT_TRUE(link) << steps;
                 }}));
    link->async_identify(polling_address{0}, [&](const result<async_device>& found) {
      identified = found.has_value();
    });
    for (int step = 0; step < steps; ++step) context.poll_one();
    link.reset();
    context.restart();
    context.run();
  }
  EXPECT_GT(traced, 0);
}

}  // namespace
}  // namespace hart::test
