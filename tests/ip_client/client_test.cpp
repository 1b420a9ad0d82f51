#include <hart/client.hpp>

#include "ip_client/scripted_server.hpp"
#include "support/errors.hpp"

namespace hart::test {
namespace {

using namespace std::chrono_literals;

using IpClient = scripted_server;

// A Smar LD301: command 1 with its recorded reply, and command 43, which zeroes it.
constexpr std::string_view read_pv = "82 BE 01 05 F0 4D 01 00 84";
constexpr std::string_view pv_reply = "86 BE 01 05 F0 4D 01 07 00 44 04 00 00 00 00 C7";
constexpr std::string_view pv_data = "0400000000";
constexpr std::string_view zero = "82 BE 01 05 F0 4D 2B 00 AE";
constexpr std::string_view zeroed = "86 BE 01 05 F0 4D 2B 02 00 44 EC";

// A recorded native device, in burst mode.
constexpr std::string_view poll_0 = "02 80 00 00 82";
constexpr std::string_view flow_identity =
    "06C000180010FEF9FD000702324E0095266F000300010100F900F941D3";
constexpr std::string_view flow_burst =
    "8140FD95266F091F00100100004B46386E3DC001002742A7F42C4002003D0000000000A39F5EC285";
constexpr std::string_view subscribe = "82 B9 FD 95 26 6F 1F 09 02 15 00 00 00 00 00 80 0F 94";

std::string with_header(int type, int id, int sequence, std::string_view body = {}) {
  return to_hex(from_hex(fmt::format("01 {:02X} {:02X} 00 {:04X} {:04X} {}", type, id, sequence,
                                     8 + from_hex(body).size(), body)),
                " ");
}
std::string pdu(int sequence, std::string_view frame) { return with_header(0, 3, sequence, frame); }
std::string response(int sequence, std::string_view frame) {
  return with_header(1, 3, sequence, frame);
}
std::string keep_alive(int sequence) { return with_header(0, 2, sequence); }
std::string alive(int sequence) { return with_header(1, 2, sequence); }

class IpClientInSession : public scripted_server {
 protected:
  void SetUp() override { read_once(); }

  void read_once() {
    ask(1);
    grant_session();
    ASSERT_EQ(sent(), pdu(2, read_pv));
    say(response(2, pv_reply));
    ASSERT_EQ(answer(), pv_data);
  }

  void send_zero() {
    ask(43, effect::action);
    ASSERT_EQ(sent(), keep_alive(3));
    say(alive(3));
    ASSERT_EQ(sent(), pdu(4, zero));
  }
};

class IpClientOnUdp : public IpClientInSession {
 protected:
  void SetUp() override { settings.datagrams = true; }
};

TEST_F(IpClientInSession, KeepsAnIdleSessionAliveH17) {
  EXPECT_EQ(sent(29999ms), "");
  EXPECT_EQ(sent(1ms), "01 00 02 00 00 03 00 08");
  say(alive(3));
  EXPECT_EQ(sent(30s), keep_alive(4));
}

TEST_F(IpClient, UsesTheGrantedTimeWhateverTheStatusH27) {
  for (const std::string_view status : {"00", "08"}) {
    ask(1);
    EXPECT_EQ(sent(1s), initiate);
    say(fmt::format("01 01 00 {} 00 01 00 0D 01 00 00 0F A0", status));  // 4 s
    say(response(2, pv_reply));
    EXPECT_EQ(sent(1999ms), pdu(2, read_pv));
    EXPECT_EQ(sent(1ms), keep_alive(3));
    cut();
  }
}

TEST_F(IpClientInSession, ClosesAndStopsWaitingAfterASecondH18) {
  link().close();
  EXPECT_EQ(sent(999ms), "01 00 01 00 00 03 00 08");
  EXPECT_TRUE(link().closing());
  clock.advance(1ms);
  EXPECT_FALSE(link().closing());
  EXPECT_TRUE(clock.idle());
}

TEST_F(IpClientInSession, StopsWaitingOnceTheCloseIsAnswered) {
  link().close();
  say("01 01 01 00 00 03 00 08");
  EXPECT_EQ(peer, nullptr);
  EXPECT_TRUE(clock.idle());
}

TEST_F(IpClientInSession, TakesAReplySplitAnywhereAndJoinedToOthersH19) {
  constexpr std::string_view identity =
      "068000180050FE264E050705020E0C0B6FE40504000200002600268458";
  for (int split = 1; split < 37; ++split) {
    const int sequence = 2 + split;
    ask(0, effect::read, polling_address{0});
    ASSERT_EQ(sent(), pdu(sequence, poll_0));
    const bytes whole = from_hex(response(sequence, identity));
    const auto at = static_cast<std::size_t>(split);
    say(response(2, pv_reply) + to_hex(byte_view{whole}.first(at)));
    ASSERT_EQ(answer(), "pending");
    say(to_hex(byte_view{whole}.subspan(at)) + alive(1));
    ASSERT_EQ(answer(), identity.substr(12, 44));
  }
  EXPECT_EQ(link().counters().unmatched_replies, 36U);
}

TEST_F(IpClientOnUdp, ResendsTheInitiateABoundedNumberOfTimesH22) {
  ask(1);
  EXPECT_EQ(sent(1999ms), initiate);
  EXPECT_EQ(sent(1ms), initiate);
  EXPECT_EQ(sent(2s), initiate);
  clock.advance(2s);
  EXPECT_TRUE(is_error(failure(), errc::connection_refused, "initiate after 3 tries"));
  EXPECT_TRUE(clock.idle());
}

TEST_F(IpClientOnUdp, StartsAfreshIfOnlyTheAnswerToItsInitiateWasLost) {
  ask(1);
  sent(2s);
  say("01 01 00 10 00 01 00 08");
  EXPECT_EQ(sent(), "01 00 01 00 00 02 00 08");
  grant_session(100ms);
  EXPECT_EQ(sent(), pdu(2, read_pv));
}

TEST_F(IpClientOnUdp, DropsDuplicatesAndCutOffDatagrams) {
  read_once();
  listen();
  ask(1);
  say("01 02 03 00 00 07 00 30 81");
  say(with_header(2, 3, 1, flow_burst));
  say(with_header(2, 3, 1, flow_burst));
  say(response(2, pv_reply));
  EXPECT_EQ(bursts.size(), 1U);
  EXPECT_EQ(answer(), "pending");
}

TEST_F(IpClient, NamesWhyASessionIsRefused) {
  for (const auto& [said, words] :
       {std::pair{"01 01 00 0F 00 01 00 08", "is full"},
        {"01 01 00 02 00 01 00 08", "invalid master type"},
        {"02 01 00 0E 00 01 00 08", "use hartips://"},
        {"01 0F 00 00 00 01 00 09 01", "primary session unavailable"}}) {
    ask(1);
    EXPECT_EQ(sent(), initiate);
    say(said);
    EXPECT_TRUE(is_error(failure(), errc::session_refused, words));
  }
}

TEST_F(IpClientInSession, MatchesAddressAndCommandAsWellAsSequence) {
  ask(1);
  say(response(3, zeroed));
  say(response(3, "86264E0000D2010700D0FB0000000011"));
  EXPECT_EQ(answer(), "pending");
  say(response(3, pv_reply));
  EXPECT_EQ(answer(), pv_data);
  EXPECT_EQ(trace.back(), to_hex(from_hex(pv_reply)) + " ");

  ask(1, effect::read, broadcast_address);
  say(response(4, "86264E0000D2010700D0FB0000000011"));
  EXPECT_EQ(answer(), "FB00000000");
}

TEST_F(IpClientInSession, MasksTheBurstBitAndTakesNoBurstForAReplyH28) {
  ask(20, effect::read, unique_id{0x39FD95266F});
  listen();
  EXPECT_EQ(sent(), pdu(3, "82 B9 FD 95 26 6F 14 00 0E"));
  say(with_header(2, 3, 3, flow_burst));
  EXPECT_EQ(answer(), "pending");
  EXPECT_EQ(bursts, std::vector<std::string>{"device 00FD95266F 9"});
  say(response(3,
               "86F9FD95266F1422001062382D32372D65622D39352D32362D3666"
               "00000000000000000000000000000055"));
  EXPECT_TRUE(answer().starts_with("62382D"));
}

TEST_F(IpClientInSession, ResendsAReadAndWelcomesTheLateReply) {
  ask(1);
  EXPECT_EQ(sent(9999ms), pdu(3, read_pv));
  EXPECT_EQ(sent(1ms), keep_alive(4));
  say(alive(4));
  EXPECT_EQ(sent(), pdu(5, read_pv));
  say(response(3, pv_reply));
  EXPECT_EQ(answer(), pv_data);
  EXPECT_EQ(link().counters(),
            (link_counters{.requests_sent = 3, .replies = 2, .retries = 1, .timeouts = 1}));
}

TEST_F(IpClientInSession, ReportsAnAbsentSubDeviceAndKeepsTheSession) {
  ask(1, effect::read, unique_id{0x3E0105F04D}, 0);
  EXPECT_EQ(sent(10s), pdu(3, read_pv));
  EXPECT_TRUE(is_error(failure(), errc::no_reply, "through gateway:5094 after 1 try"));
  ask(1);
  say(alive(4));
  say(response(5, "86 BE 01 05 F0 4D 01 02 23 00 A1"));
  EXPECT_TRUE(is_error(failure(), errc::no_reply, "code 35"));
  ask(1);
  say(response(6, "86 BE 01 05 F0 4D 01 02 41 00 C3"));
  EXPECT_EQ(outcome->value().response_code, 65);
  EXPECT_EQ(dialled_at_ms.size(), 1U);
}

TEST_F(IpClientInSession, NeverRepeatsAnActionAfterSilence) {
  send_zero();
  EXPECT_EQ(sent(10s), "");
  EXPECT_TRUE(is_error(failure(), errc::outcome_unknown, "no reply"));
}

TEST_F(IpClientInSession, NeverRepeatsAnActionAfterACut) {
  send_zero();
  cut();
  EXPECT_TRUE(is_error(failure(), errc::outcome_unknown, "cut"));
  EXPECT_EQ(sent(1h), "");
}

TEST_F(IpClientInSession, RepeatsAnActionOnlyIfTheDeviceIgnoredIt) {
  send_zero();
  say(response(4, "86 BE 01 05 F0 4D 2B 02 88 00 20"));
  EXPECT_EQ(sent(), pdu(5, zero));
  say(response(5, "86 BE 01 05 F0 4D 2B 02 00 44 00"));
  EXPECT_TRUE(is_error(failure(), errc::outcome_unknown, "damaged reply"));
  EXPECT_EQ(sent(), "");
}

TEST_F(IpClientInSession, FindsADeadSessionBeforeAnAction) {
  ask(43, effect::action);
  EXPECT_EQ(sent(), keep_alive(3));
  cut();
  grant_session(100ms);
  EXPECT_EQ(sent(), pdu(2, zero));
  say(response(2, zeroed));
  EXPECT_EQ(answer(), "");
}

TEST_F(IpClientInSession, TellsANakAsARefusalAndReopensAClosedSession) {
  send_zero();
  say("01 0F 03 00 00 04 00 09 02");
  EXPECT_TRUE(is_error(failure(), errc::session_refused, "service unavailable"));
  ask(1);
  sent();
  say("01 0F 03 00 00 05 00 09 00");
  grant_session(100ms);
  EXPECT_EQ(sent(), pdu(2, read_pv));
}

TEST_F(IpClientInSession, AWriteRidesOutACutWithBackOff) {
  ask(1, effect::write);
  sent();
  refusing = true;
  cut();
  clock.advance(12s);
  refusing = false;
  grant_session(5s);
  EXPECT_EQ(dialled_at_ms,
            (std::vector<std::int64_t>{0, 100, 300, 700, 1500, 3100, 6300, 11300, 16300}));
  say(response(2, pv_reply));
  EXPECT_EQ(answer(), pv_data);
}

TEST_F(IpClientInSession, GivesUpOnAServerThatStaysAwayAndTriesAgainLater) {
  refusing = true;
  cut();
  ask(43, effect::action);
  clock.advance(30s);
  EXPECT_TRUE(is_error(failure(), errc::connection_refused));
  refusing = false;
  read_once();
}

TEST_F(IpClientInSession, AnImpossibleLengthEndsOnlyThatSession) {
  ask(1);
  for (const int back_off : {100, 200}) {
    sent();
    say("01 01 03 00 00 03 00 07");
    grant_session(back_off * 1ms);
  }
  say("01 01 03 00 00 02 FF FF");
  EXPECT_TRUE(is_error(failure(), errc::malformed_reply, "claims 65535 bytes"));
  sent(1s);
  read_once();
}

TEST_F(IpClientInSession, ACancelledRequestIsNotSentOnceTheSessionIsBack) {
  cut();
  ask(43, effect::action)();
  EXPECT_TRUE(is_error(failure(), errc::cancelled));
  EXPECT_EQ(sent(1min), "");
}

TEST_F(IpClient, SubscribesWhileSomeoneListensAndAgainAfterACut) {
  constexpr std::string_view subscribed = "86B9FD95266F1F0B00100215000000000000010C";
  const auto serve = [&] {
    grant_session(100ms);
    EXPECT_EQ(sent(), pdu(2, poll_0));
    say(response(2, flow_identity));
    EXPECT_EQ(sent(), pdu(3, subscribe));
    say(response(3, subscribed));
    EXPECT_EQ(sent(), pdu(4, "82 B9 FD 95 26 6F 1F 07 02 14 00 00 00 00 00 14"));
    say(response(4, "86B9FD95266F1F0B00100214000000000000010D"));
    EXPECT_EQ(trace.back(), " subscribed");
  };
  const canceller stop = listen();
  serve();
  cut();
  serve();
  EXPECT_FALSE(listened);
  stop();
  EXPECT_EQ(sent(), pdu(5, "82 B9 FD 95 26 6F 1F 09 02 15 00 00 00 00 00 00 00 1B"));
}

TEST_F(IpClient, ListensToAServerThatLacksSubscriptions) {
  const canceller stop = listen();
  grant_session();
  say(response(2, flow_identity));
  sent();
  say(response(3, "86 B9 FD 95 26 6F 1F 02 40 10 53"));
  say(with_header(2, 3, 1, flow_burst));
  EXPECT_EQ(bursts.size(), 1U);
  EXPECT_FALSE(listened);
  stop();
  EXPECT_EQ(sent(), "");
}

TEST(IpLinkString, RefusesWhatCannotWork) {
  for (const auto& [link, words] : {std::pair{"hartip://127.0.0.1?key_file=key", "key_file"},
                                    {"hartip+udp://127.0.0.1?timeout=0", "timeout"},
                                    {"hartip://127.0.0.1:70000", "70000"}}) {
    EXPECT_TRUE(is_error(client::try_open(link).error(), errc::invalid_link, words));
  }
}

}  // namespace
}  // namespace hart::test
