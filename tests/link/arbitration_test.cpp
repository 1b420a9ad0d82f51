#include "link/link_fixture.hpp"
#include "link/token_passing_link.hpp"

namespace hart::test {
namespace {

using Arbitration = link_fixture;

// The clock is exact, so equality checks both sides of a timer.
constexpr duration hold = 18'333'334ns;
constexpr duration rt2 = 73'333'334ns;
constexpr duration primary_rt1 = 302'500'000ns;
constexpr duration secondary_rt1 = 375'833'334ns;

TEST_F(Arbitration, APrimaryFirstWaitsForRt1OfSilence) {
  ask();
  EXPECT_EQ(time_to_send(), primary_rt1);
  EXPECT_EQ(sent(), read_pv);
}

TEST_F(Arbitration, ASecondaryWaitsLongerAndClearsTheMasterBit) {
  connect({.role = master_role::secondary});
  ask();
  EXPECT_EQ(time_to_send(), secondary_rt1);
  EXPECT_EQ(sent(), secondary_read_pv);
}

TEST_F(Arbitration, NoiseStartsTheWaitAgain) {
  ask();
  clock.advance(300ms);
  deliver("55");
  clock.advance(300ms);
  wire->events->on_bad_character();
  EXPECT_EQ(time_to_send(), primary_rt1);
}

TEST_F(Arbitration, EvenALoneMasterLeavesRt2AfterItsReply) {
  complete_a_read();
  ask();
  EXPECT_EQ(time_to_send(), rt2);
}

TEST_F(Arbitration, ALoneMasterSendsAtOnceOnAnIdleLine) {
  complete_a_read();
  clock.advance(rt2 + hold + 1ms);
  ask();
  EXPECT_EQ(time_to_send(), 0ns);
}

TEST_F(Arbitration, Rt2RunsFromTheLastCharacterOfDribbleH9) {
  complete_a_read();
  ask();
  clock.advance(characters(2));
  deliver("00 00");
  EXPECT_EQ(time_to_send(), rt2);
}

TEST_F(Arbitration, OnePreambleIsDribbleButTwoBeginAFrame) {
  complete_a_read();
  deliver("FF");
  ask();
  EXPECT_EQ(time_to_send(), rt2);
  sent();
  hear(pv_reply);
  deliver("FF FF");
  ask();
  EXPECT_EQ(time_to_send(), primary_rt1);
}

TEST_F(Arbitration, ASoleMasterSkipsRt2UntilItHearsAnother) {
  connect({.sole = true});
  complete_a_read();
  ask();
  EXPECT_EQ(time_to_send(), 0ns);
  sent();
  hear(pv_reply);
  hear(secondary_read_pv);
  hear(secondary_pv_reply);
  complete_a_read();
  ask();
  EXPECT_EQ(time_to_send(), rt2);
}

TEST_F(Arbitration, TheReplyToTheOtherMasterPassesTheTurn) {
  ask();
  hear(secondary_read_pv);
  clock.advance(timing::device_timeout);
  hear(secondary_pv_reply);
  EXPECT_EQ(time_to_send(), 0ns);
  EXPECT_EQ(link->counters().other_master_frames, 2U);
}

TEST_F(Arbitration, TheTurnLastsToTheEndOfHold) {
  hear(secondary_pv_reply);
  clock.advance(hold);
  ask();
  EXPECT_EQ(time_to_send(), 0ns);
}

TEST_F(Arbitration, AfterHoldTheNextTurnComesRt2Later) {
  hear(secondary_pv_reply);
  clock.advance(hold + 1ns);
  ask();
  EXPECT_EQ(time_to_send(), rt2 - 1ns);
}

TEST(TwoIdleMasters, NeverStartWithinACharacterOfEachOther) {
  const bytes earlier = from_hex(secondary_pv_reply);
  const bytes last = from_hex(pv_reply);
  detail::turn_keeper served{{}, {}};
  detail::turn_keeper other{{.role = master_role::secondary}, {}};
  served.on_frame(parse_frame(earlier).value(), {});
  served.on_frame(parse_frame(last).value(), {});
  other.on_frame(parse_frame(last).value(), {});
  for (time_point asked{}; asked < time_point{2s}; asked += 250us) {
    const time_point first = served.next_turn(asked);
    const time_point second = other.next_turn(asked);
    ASSERT_GE(std::chrono::abs(first - second), characters(1));
    ASSERT_LT(std::max(first, second) - asked, hold + rt2);
  }
}

TEST(SlowHost, ThatMissesHoldWaitsForItsNextTurn) {
  detail::token_passing_link link{{}, {}};
  link.start(ld301, {1}, 5, {}, {});
  link.on_bytes(from_hex(fmt::format("FF FF {}", secondary_pv_reply)), {});
  const detail::link_step late = link.poll(time_point{hold + 1ns});
  EXPECT_TRUE(late.transmit.empty());
  EXPECT_EQ(late.wake_at, time_point{hold + rt2});
  EXPECT_FALSE(link.poll(late.wake_at).transmit.empty());
  EXPECT_EQ(link.counters().missed_turns, 1U);
}

TEST_F(Arbitration, AnUnansweredRequestOfTheOtherMasterCostsRt1) {
  ask();
  hear(secondary_read_pv);
  EXPECT_EQ(time_to_send(), primary_rt1);
}

TEST_F(Arbitration, AFrameFoundBehindAFalseStartPassesNoTurn) {
  ask();
  deliver("FF FF 06 80 00 F0");
  hear(secondary_pv_reply);
  EXPECT_EQ(time_to_send(), primary_rt1);
  EXPECT_EQ(link->counters().other_master_frames, 1U);
}

TEST_F(Arbitration, NothingIsSentIntoAnUnfinishedFrame) {
  connect({.receive_gap = 1s});
  ask();
  deliver("FF FF 86 3E");
  EXPECT_EQ(time_to_send(), 1s);
}

TEST_F(Arbitration, OnlyABurstThatNamesTheOtherMasterPassesTheTurn) {
  ask();
  hear(burst_naming_primary);
  clock.advance(rt2);
  EXPECT_TRUE(written.empty());
  hear(burst_naming_secondary);
  EXPECT_EQ(time_to_send(), 0ns);
}

TEST_F(Arbitration, AMissedTurnAfterABurstIsLeftToTheBurstingDevice) {
  hear(burst_naming_secondary);
  clock.advance(hold + 1ns);
  ask();
  EXPECT_EQ(time_to_send(), 2 * primary_rt1 - 1ns);
}

TEST_F(Arbitration, AfterAnyReplyTheBurstingDeviceGoesFirst) {
  connect({.sole = true});
  hear(burst_naming_secondary);
  complete_a_read();  // From another device, so its burst bit is clear.
  ask();
  EXPECT_EQ(time_to_send(), primary_rt1);
}

TEST_F(Arbitration, BurstingEndsWhenThatDeviceClearsItsBit) {
  complete_a_read("86 FE 01 05 F0 4D 01 07 00 44 04 00 00 00 00 87");
  hear("81 7E 01 05 F0 4D 01 07 00 44 04 00 00 00 00 00");
  complete_a_read();
  ask();
  EXPECT_EQ(time_to_send(), rt2);
}

TEST_F(Arbitration, BurstingEndsAfterRt1OfSilence) {
  hear(burst_naming_primary);
  complete_a_read();
  ask();
  EXPECT_EQ(time_to_send(), rt2);
}

TEST_F(Arbitration, APrimaryResendsAsSoonAsRt1HasPassed) {
  ask();
  sent();
  EXPECT_EQ(time_to_send(), primary_rt1);
}

TEST_F(Arbitration, ASecondaryLetsThePrimaryInBeforeItResends) {
  connect({.role = master_role::secondary});
  ask();
  sent();
  EXPECT_EQ(time_to_send(), secondary_rt1 + rt2);
}

TEST_F(Arbitration, AResendLetsTheBurstingDeviceResumeFirst) {
  ask();
  hear(burst_naming_secondary);
  sent();
  EXPECT_EQ(time_to_send(), primary_rt1 + rt2);
}

TEST_F(Arbitration, ALineThatNeverFallsQuietIsAnError) {
  connect({.turn_timeout = 2s});
  ask({42, {}, effect::action});
  for (int noise = 0; noise < 19; ++noise) {
    clock.advance(100ms);
    deliver("55");
  }
  EXPECT_EQ(time_to_end(), 100ms);
  EXPECT_TRUE(ends_with(errc::line_busy, "no turn to send in 2 s"));
  EXPECT_TRUE(written.empty());
}

TEST_F(Arbitration, ARequestInOurRoleIsADuplicateMaster) {
  ask();
  hear("02 80 00 00 82");
  EXPECT_TRUE(ends_with(errc::duplicate_master, "master=secondary"));
  EXPECT_EQ(link->counters().duplicate_master_frames, 1U);
  EXPECT_TRUE(written.empty());
}

TEST_F(Arbitration, ADuplicateSecondaryIsToldToBePrimary) {
  connect({.role = master_role::secondary});
  hear(secondary_read_pv);
  ask();
  EXPECT_TRUE(ends_with(errc::duplicate_master, "master=primary"));
}

TEST_F(Arbitration, ADuplicateMasterIsRememberedForTenSeconds) {
  hear(read_pv);
  clock.advance(10s - 1ns);
  ask();
  EXPECT_TRUE(ends_with(errc::duplicate_master));
  clock.advance(1ns);
  complete_a_read();
}

TEST_F(Arbitration, ALinkThatIsNotAskedOnlyListens) {
  for (const char* frame : {read_pv, pv_reply, secondary_pv_reply, burst_naming_secondary}) {
    hear(frame);
  }
  hear("02 80 00 00 83");
  clock.advance(1h);
  EXPECT_TRUE(written.empty());
  EXPECT_TRUE(clock.idle());
  const std::vector<std::string> expected{
      fmt::format("~ {} (another primary master)", read_pv),
      fmt::format("~ {} (not awaited)", pv_reply),
      fmt::format("~ {} (secondary master)", secondary_pv_reply),
      fmt::format("~ {} (burst)", burst_naming_secondary), "! 02 80 00 00 83 (wrong checksum)"};
  EXPECT_EQ(trace, expected);
}

}  // namespace
}  // namespace hart::test
