#include "link/link_fixture.hpp"

namespace hart::test {
namespace {

using Channel = link_fixture;

TEST_F(Channel, CancelledBeforeItsTurnSendsNothing) {
  ask({42, {}, effect::action});
  link->cancel();
  EXPECT_EQ(time_to_end(), 0ns);
  EXPECT_TRUE(ends_with(errc::cancelled));
  EXPECT_EQ(sent(), "nothing");
}

TEST_F(Channel, CancelledOnTheWireReportsWhatHappened) {
  ask();
  sent();
  link->cancel();
  hear(pv_reply);
  EXPECT_EQ(reply_data(), "04 00 00 00 00");

  ask();
  sent();
  link->cancel();
  EXPECT_TRUE(ends_with(errc::no_reply, "1 try"));
}

TEST_F(Channel, ALostLineEndsTheExchangeAndCanBeReopened) {
  ask({42, {}, effect::action});
  time_to_send();
  written.clear();
  wire->events->on_lost(error{errc::port_lost});
  EXPECT_TRUE(ends_with(errc::outcome_unknown, "the port was lost"));
  EXPECT_EQ(losses, std::vector{errc::port_lost});

  ask({42, {}, effect::action});
  EXPECT_TRUE(ends_with(errc::port_lost));
  reopen();
  complete_a_read();
}

TEST_F(Channel, OnceClosedItNeitherSendsNorReports) {
  ask();
  link->close();
  EXPECT_EQ(sent(), "nothing");
  EXPECT_FALSE(outcome);
}

TEST_F(Channel, TheListenerMayStartTheNextExchange) {
  ask();
  sent();
  after_done = [this] { ask(); };
  hear(pv_reply);
  EXPECT_EQ(time_to_send(), timing::link_grant);
}

TEST_F(Channel, TheListenerMayDestroyIt) {
  ask();
  sent();
  after_done = [this] { link.reset(); };
  deliver(fmt::format("FF FF {} FF FF {}", pv_reply, burst_naming_primary));
  EXPECT_EQ(link, nullptr);
  EXPECT_TRUE(bursts.empty());
  EXPECT_TRUE(clock.idle());
}

}  // namespace
}  // namespace hart::test
