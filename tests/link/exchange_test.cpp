#include "link/link_fixture.hpp"

namespace hart::test {
namespace {

using Exchange = link_fixture;

constexpr duration rt1 = 302'500us;
constexpr const char* pv_data = "04 00 00 00 00";
constexpr const char* checksum_complaint = "86 BE 01 05 F0 4D 2A 02 88 00 21";
constexpr unique_id flow_meter{0x39FD95266F};

request reset() { return {42, {}, effect::action}; }

TEST_F(Exchange, DeliversTheReplyAndLeavesNothingPending) {
  complete_a_read();
  EXPECT_EQ(reply_data(), pv_data);
  EXPECT_EQ(outcome->value().device_status, 0x44);
  EXPECT_EQ(fmt::format("{}", link->counters()), "requests_sent=1 replies=1");
  EXPECT_EQ(trace,
            (std::vector{fmt::format("> {} ()", read_pv), fmt::format("< {} ()", pv_reply)}));
  EXPECT_TRUE(clock.idle());
}

TEST_F(Exchange, SendsThePreamblesAskedForButAtLeastFive) {
  for (const auto& [asked, expected] : {std::pair<std::uint8_t, unsigned>{7, 7}, {0, 5}}) {
    outcome.reset();
    link->start({ld301, {1}, asked});
    time_to_send();
    EXPECT_EQ(inspect_frame(written).preambles, expected);
    sent();
    hear(pv_reply);
  }
}

TEST_F(Exchange, SilenceIsAnErrorAfterFourTriesH6) {
  ask({0, {}, effect::read}, polling_address{0});
  for (int attempt = 0; attempt < 4; ++attempt) EXPECT_EQ(sent(), "02 80 00 00 82");
  EXPECT_EQ(time_to_end(), rt1);
  EXPECT_TRUE(ends_with(errc::no_reply,
                        "no reply from polling address 0 after 4 tries: check loop power and the "
                        "250 ohm resistor, or run `hartctl scan`"));
  EXPECT_EQ(link->counters(), (link_counters{.requests_sent = 4, .retries = 3, .timeouts = 4}));
  EXPECT_TRUE(clock.idle());
}

TEST_F(Exchange, ABadAddressIsRefusedWithNothingSentH6) {
  ask({0}, polling_address{64});
  EXPECT_FALSE(outcome) << "the listener was called inside start";
  EXPECT_TRUE(ends_with(errc::value_too_large, "at most 63"));
  EXPECT_EQ(sent(), "nothing");
}

TEST_F(Exchange, MayBringItsOwnNumberOfRetries) {
  link->start({ld301, {1, {}, effect::read}, 5, 0});
  sent();
  EXPECT_TRUE(ends_with(errc::no_reply, "device 3E0105F04D after 1 try"));
}

TEST_F(Exchange, JunkBeforeTheReplyIsSkippedH11) {
  ask();
  sent();
  deliver("00");
  wire->events->on_bad_character();
  hear(pv_reply);
  EXPECT_EQ(reply_data(), pv_data);
  EXPECT_EQ(trace.at(1), "#  (skipped 1 junk byte)");
  EXPECT_EQ(link->counters().bad_characters, 1U);
}

TEST_F(Exchange, TwoPreamblesAreEnoughH12) {
  ask({1, {}, effect::read}, polling_address{0});
  sent();
  deliver("FF FF 06 80 01 07 00 00 39 41 C8 00 00 30");
  EXPECT_EQ(reply_data(), "39 41 C8 00 00");
}

class RelayedReply : public link_fixture {
 protected:
  void play() {
    ask({13, {}, effect::read}, unique_id{0x3E02010C3A});
    ASSERT_EQ(sent(), "82 BE 02 01 0C 3A 0D 00 04");
    const time_point start = clock.now();
    const std::pair<duration, const char*> pieces[] = {
        {200ms, "FF FF FF"},
        {228ms, "FF FF 86"},
        {259ms, "BE 02 01"},
        {384ms, "0C 3A 0D"},
        {497ms, "17 00 E1 50 11 E0 82 08 20 C7 68 03"},
        {610ms, "20 14 81 0D 41 52 4E 08 20 0F 04 71 E6"}};
    for (const auto& [at, hex] : pieces) {
      clock.advance(start + at - clock.now());
      deliver(hex);
    }
  }
};

TEST_F(RelayedReply, SurvivesAHoleOf125MillisecondsH24) {
  play();
  EXPECT_EQ(link->counters(), (link_counters{.requests_sent = 1, .replies = 1}));
}

TEST_F(RelayedReply, SurvivesAGapLimitJustLongerThanTheHoleH24) {
  connect({.receive_gap = 125ms + 1ns});
  play();
  EXPECT_EQ(link->counters().replies, 1U);
}

TEST_F(RelayedReply, IsLostWithAGapLimitAsShortAsTheHoleH24) {
  connect({.retries = 0, .receive_gap = 125ms});
  play();
  EXPECT_TRUE(ends_with(errc::damaged_reply, "cut short"));
  EXPECT_EQ(link->counters().short_frames, 1U);
}

TEST_F(Exchange, AReplyMayBeginAtTheLastMoment) {
  connect({.retries = 0, .extra_reply_time = 1s});
  ask();
  sent();
  clock.advance(rt1 + 1s - 1ns);
  deliver("FF");
  hear(pv_reply);
  EXPECT_EQ(reply_data(), pv_data);

  ask();
  sent();
  EXPECT_EQ(time_to_end(), rt1 + 1s);
}

TEST_F(Exchange, TheTimerAllowsForAnAdapterThatReportsSentTooEarly) {
  ask(reset());
  time_to_send();
  wire->events->on_sent();
  EXPECT_EQ(time_to_end(), characters(14) + rt1);
}

TEST_F(Exchange, AReplyMayOvertakeTheNewsThatTheRequestHasLeft) {
  ask();
  time_to_send();
  written.clear();
  deliver(fmt::format("FF FF {}", pv_reply));
  EXPECT_EQ(reply_data(), pv_data);

  ask();
  clock.advance(100ms);
  EXPECT_TRUE(written.empty());
  wire->events->on_sent();
  EXPECT_EQ(time_to_send(), timing::link_grant);
}

TEST_F(Exchange, ADamagedReplyIsCountedAndAskedForAgainH26) {
  ask({33, {0}, effect::read});
  EXPECT_EQ(sent(), "82 BE 01 05 F0 4D 21 01 00 A5");
  hear("86 BC 01 05 F0 4D 21 08 00 44 00 27 40 73 33 33 F8");
  EXPECT_EQ(time_to_send(), rt1);
  EXPECT_EQ(sent(), "82 BE 01 05 F0 4D 21 01 00 A5");
  hear("86 BE 01 05 F0 4D 21 08 00 44 00 27 40 73 33 33 F8");
  EXPECT_EQ(reply_data(), "00 27 40 73 33 33");
  EXPECT_EQ(fmt::format("{}", link->counters()),
            "requests_sent=2 replies=1 retries=1 checksum_errors=1 discarded_bytes=22");
}

TEST_F(Exchange, DamageInAnyTryOutranksSilenceInTheError) {
  connect({.retries = 1});
  ask();
  sent();
  deliver("FF FF 86 BE 01");
  wire->events->on_bad_character();
  sent();
  EXPECT_TRUE(ends_with(errc::damaged_reply, "after 2 tries (parity or framing error)"));
}

TEST_F(Exchange, AWhollyGarbledReplyIsDamageButAGlitchIsSilence) {
  for (const auto& [count, code] : {std::pair{6, errc::no_reply}, {7, errc::damaged_reply}}) {
    connect({.retries = 0});
    ask();
    sent();
    for (int heard = 0; heard != count; ++heard) wire->events->on_bad_character();
    EXPECT_TRUE(ends_with(code, "after 1 try"));
  }
}

TEST_F(Exchange, AFalseStartDoesNotCostTheReplyToAnAction) {
  ask(reset());
  sent();
  deliver("FF FF 86");
  hear("86 BE 01 05 F0 4D 2A 02 00 44 ED");
  ASSERT_EQ(time_to_end(), detail::link_options{}.receive_gap);
  EXPECT_TRUE(outcome->has_value());
}

TEST_F(Exchange, EndlessPreamblesDoNotHoldItForEver) {
  ask(reset());
  sent();
  for (int tenths = 0; tenths < 60; ++tenths) {
    clock.advance(100ms);
    deliver("FF");
  }
  ASSERT_TRUE(outcome);
  EXPECT_TRUE(ends_with(errc::outcome_unknown));
}

TEST_F(Exchange, TheBurstBitIsMaskedAndABurstIsNeverTheReplyH28) {
  ask({1, {}, effect::read}, flow_meter);
  sent();
  deliver(fmt::format("FF FF {} FF FF {}", burst_naming_secondary,
                      "81 F9 FD 95 26 6F 01 07 00 10 4B 00 00 00 01 05"));
  EXPECT_FALSE(outcome);
  hear("86 F9 FD 95 26 6F 01 07 00 10 4B 00 00 00 02 01");
  EXPECT_EQ(reply_data(), "4B 00 00 00 02");
  EXPECT_EQ(bursts, (std::vector<std::string>{"device 00FD95266F: 4B 46 38 6E 3D",
                                              "device 39FD95266F: 4B 00 00 00 01"}));
}

TEST_F(Exchange, BurstsDoNotPutOffTheTimeOut) {
  ask(reset());
  sent();
  clock.advance(100ms);
  deliver(fmt::format("FF FF {}", burst_naming_primary));
  EXPECT_EQ(time_to_end(), rt1 - 100ms);
}

TEST_F(Exchange, ALateReplyToAnotherCommandDoesNotEndTheWaitH32) {
  connect({.retries = 0});
  ask();
  sent();
  ASSERT_TRUE(ends_with(errc::no_reply));
  ask({15, {}, effect::read});
  EXPECT_EQ(sent(), "82 BE 01 05 F0 4D 0F 00 8A");
  hear(pv_reply);
  clock.advance(timing::device_timeout);
  hear("86 BE 01 05 F0 4D 0F 13 00 44 01 00 04 44 D3 40 00 43 3E 00 00 00 00 00 00 00 3E 48");
  EXPECT_EQ(outcome.value().value().command, 15);
  EXPECT_EQ(link->counters().unmatched_replies, 1U);
}

TEST_F(Exchange, InputFromBeforeTheRequestIsNeverItsReplyH32) {
  ask();
  hear(pv_reply);
  deliver("FF FF 86 BE 01 05 F0 4D 01 07");
  sent();
  deliver("00 44 04 00 00 00 00 C7");
  EXPECT_FALSE(outcome);
}

TEST_F(Exchange, AddressMasterBitAndCommandMustAllMatch) {
  ask();
  sent();
  for (const char* other :
       {"86 BE 01 05 F0 4E 01 02 00 00 81", "06 80 01 02 00 00 85", secondary_pv_reply,
        "86 BE 01 05 F0 4D 02 02 00 00 81", "86 BE 01 05 F0 4D 1F 04 00 00 00 01 9B"}) {
    deliver(fmt::format("FF FF {}", other));
    EXPECT_FALSE(outcome) << other;
  }
  hear(pv_reply);
  EXPECT_EQ(reply_data(), pv_data);
}

TEST_F(Exchange, ALateAnswerSparesTheResend) {
  connect({.role = master_role::secondary});
  ask();
  sent();
  clock.advance(timing::link_quiet(master_role::secondary) + 10ms);
  hear(secondary_pv_reply);
  EXPECT_EQ(reply_data(), pv_data);
  EXPECT_EQ(link->counters().requests_sent, 1U);
}

TEST_F(Exchange, A16BitCommandIsMatchedByItsNumber) {
  ask({533, from_hex("00 00 00 00 00 00 01"), effect::write}, flow_meter);
  EXPECT_EQ(sent(), "82 B9 FD 95 26 6F 1F 09 02 15 00 00 00 00 00 00 01 1A");
  hear("86 B9 FD 95 26 6F 1F 04 00 10 02 08 1F");
  hear("86 B9 FD 95 26 6F 1F 02 00 10 13");
  EXPECT_FALSE(outcome);
  hear("86 B9 FD 95 26 6F 1F 0B 00 10 02 15 00 00 00 00 00 00 01 0C");
  EXPECT_EQ(reply_data(), "00 00 00 00 00 00 01");
}

TEST_F(Exchange, ARefusalOfCommand31AnswersAny16BitCommand) {
  ask({533}, flow_meter);
  sent();
  hear("86 B9 FD 95 26 6F 1F 02 40 10 53");
  EXPECT_EQ(outcome.value().value().command, 533);
  EXPECT_EQ(outcome->value().response_code, 64);
}

TEST_F(Exchange, Command31SpelledOutKeepsItsNumberInTheData) {
  ask({31, {0x02, 0x08}}, flow_meter);
  sent();
  hear("86 B9 FD 95 26 6F 1F 05 00 10 02 08 07 19");
  EXPECT_EQ(reply_data(), "02 08 07");
}

TEST_F(Exchange, ABroadcastIsAnsweredFromEitherAddress) {
  for (const char* answer :
       {"86 80 00 00 00 00 0B 03 00 00 FE F0", "86 BE 01 05 F0 4D 0B 03 00 00 FE 77"}) {
    ask({11, from_hex("31 4C 70 C2 08 20"), effect::read}, broadcast_address);
    sent();
    hear(answer);
    EXPECT_EQ(reply_data(), "FE");
  }
}

TEST_F(Exchange, AnEchoIsNoSecondMasterH33) {
  ask();
  time_to_send();
  deliver(to_hex(written));
  sent();
  hear(pv_reply);
  ask();
  hear(sent());  // This one comes back only after it has left.
  clock.advance(timing::device_timeout);
  hear(pv_reply);
  EXPECT_EQ(link->counters(), (link_counters{.requests_sent = 2, .replies = 2, .echoes = 2}));
}

TEST_F(Exchange, ASecondCopyOfTheRequestIsNoEcho) {
  ask();
  hear(sent());
  hear(read_pv);
  EXPECT_TRUE(ends_with(errc::duplicate_master));
}

TEST_F(Exchange, AWriteIsResentButAnActionIsNot) {
  ask({19, {1, 2, 3}, effect::write});
  for (int attempt = 0; attempt < 4; ++attempt) sent();
  EXPECT_TRUE(ends_with(errc::no_reply, "4 tries"));

  ask(reset());
  EXPECT_FALSE(link->may_have_arrived());
  sent();
  EXPECT_TRUE(link->may_have_arrived());
  EXPECT_TRUE(ends_with(errc::outcome_unknown, "no reply from device 3E0105F04D after 1 try"));
  EXPECT_EQ(sent(), "nothing");
}

TEST_F(Exchange, AnActionWithADamagedReplyHasAnUnknownOutcome) {
  ask(reset());
  sent();
  hear("86 BE 01 05 F0 4D 2A 02 00 44 00");
  EXPECT_TRUE(ends_with(errc::outcome_unknown, "wrong checksum"));
}

TEST_F(Exchange, AnActionCutShortByADuplicateMasterHasAnUnknownOutcome) {
  ask(reset());
  sent();
  hear(read_pv);
  EXPECT_TRUE(ends_with(errc::outcome_unknown, "another primary master"));
}

TEST_F(Exchange, EvenAnActionIsResentWhenTheDeviceSaysItArrivedDamaged) {
  ask(reset());
  for (int attempt = 0; attempt < 4; ++attempt) {
    EXPECT_EQ(sent(), "82 BE 01 05 F0 4D 2A 00 AF");
    hear(checksum_complaint);
    EXPECT_FALSE(link->may_have_arrived());
  }
  EXPECT_TRUE(ends_with(errc::damaged_request, "after 4 tries (status 0x88, checksum)"));
  EXPECT_EQ(link->counters().communication_errors, 4U);
}

TEST_F(Exchange, AnErrorStatusThatIsNotAKnownOneLeavesAnActionInDoubt) {
  for (const char* status : {"84 00 2D", "80 00 29", "81 00 28", "8C 00 25"}) {
    ask(reset());
    EXPECT_EQ(sent(), "82 BE 01 05 F0 4D 2A 00 AF");
    hear(std::string{"86 BE 01 05 F0 4D 2A 02 "} + status);
    EXPECT_TRUE(ends_with(errc::outcome_unknown, "may have acted")) << status;
  }
}

TEST_F(Exchange, ACommunicationErrorWithDataProvesNothing) {
  connect({.retries = 1});
  const auto command_79_draws_status_ff = [this] {
    EXPECT_EQ(sent(), "82 B9 FD 00 00 00 4F 08 00 01 4B 42 C8 00 00 C0 81");
    hear("86 F9 FD 00 00 00 4F 0A FF D3 00 01 4B 42 C8 00 00 00 2B");
  };
  const bytes data = from_hex("00 01 4B 42 C8 00 00 C0");
  ask({79, data, effect::action}, unique_id{0x39FD000000});
  command_79_draws_status_ff();
  EXPECT_TRUE(ends_with(errc::outcome_unknown, "communication error"));

  ask({79, data, effect::write}, unique_id{0x39FD000000});
  command_79_draws_status_ff();
  command_79_draws_status_ff();
  EXPECT_TRUE(ends_with(errc::damaged_request, "the device may have acted"));
}

// Command 54 for two variables, each reply naming its own. Only the shape matters to the link.
class SlowLink : public link_fixture {
 protected:
  static constexpr const char* about_variable_0 = "06 80 36 03 00 00 00 B3";
  static constexpr const char* about_variable_1 = "06 80 36 03 00 00 01 B2";

  void ask_about(std::uint8_t variable) { ask({54, {variable}, effect::read}, polling_address{0}); }

  void finish_with_a_reply_owed() {
    ask_about(0);
    sent();
    sent();
    hear(about_variable_0);
    ASSERT_EQ(reply_data(), "00");
  }
};

TEST_F(SlowLink, TheReplyToAResendDoesNotAnswerTheNextRequest) {
  finish_with_a_reply_owed();
  ask_about(1);
  clock.advance(400ms);
  EXPECT_TRUE(written.empty());
  hear(about_variable_0);
  // That may have been a copy, with the owed reply still to come.
  EXPECT_GT(time_to_send(), 500ms);
  EXPECT_FALSE(outcome);
  sent();
  hear(about_variable_1);
  EXPECT_EQ(reply_data(), "01");
}

TEST_F(SlowLink, AnOwedReplyIsAwaitedForAsLongAsTheTriesTookAndASecond) {
  finish_with_a_reply_owed();
  ask_about(1);
  EXPECT_EQ(time_to_send(), 2 * characters(11) + rt1 + 1s);
}

TEST_F(SlowLink, AnotherCommandIsNotHeldAndItsReplyDoesNotEndTheHold) {
  finish_with_a_reply_owed();
  ask();
  EXPECT_EQ(time_to_send(), characters(8));
  sent();
  hear(pv_reply);
  ask_about(1);
  EXPECT_GT(time_to_send(), 1s);
}

TEST_F(SlowLink, TheHoldOutlastsALostPort) {
  finish_with_a_reply_owed();
  wire->events->on_lost(error{errc::port_lost});
  reopen();
  ask_about(1);
  EXPECT_GT(time_to_send(), 1s);
}

TEST_F(SlowLink, AStaleBusyReplyDoesNotAnswerARepeatedAction) {
  ask(reset(), polling_address{0});
  sent();
  ASSERT_TRUE(ends_with(errc::outcome_unknown));
  ask(reset(), polling_address{0});
  clock.advance(500ms);
  hear("06 80 2A 02 20 00 8E");
  EXPECT_FALSE(outcome);
  EXPECT_EQ(link->counters().requests_sent, 1U);
}

}  // namespace
}  // namespace hart::test
