#include <hart/client.hpp>
#include <hart/commands/common_practice.hpp>
#include <hart/model/virtual_clock.hpp>

#include "master/scripted_line.hpp"
#include "support/errors.hpp"

#include <fmt/ranges.h>

namespace hart {
namespace {

using namespace std::chrono_literals;
using namespace test;

std::string ask(std::string_view command, std::string_view data = "") {
  return script::frame(fmt::format("82BE0105F04D{}", command), data);
}
std::string answer(std::string_view command, std::string_view body) {
  return script::frame(fmt::format("86BE0105F04D{}", command), body);
}

class Client : public testing::Test {
 protected:
  void TearDown() override {
    EXPECT_TRUE(line.played_out());
    loop.reset();
    clock.advance(0s);
    EXPECT_TRUE(clock.idle());
  }

  client& open() { return loop.emplace(clock, "script:line", options); }

  device transmitter(const std::string& identity = ld301::identity) {
    line.expect(ld301::ask_identity, identity);
    return open().identify(polling_address{0});
  }

  // The LD301's address, with a later revision's identity.
  device hart_7() {
    return transmitter(
        script::frame("068000", "0000 FE3E01050701010800 05F04D 05 03 0001 00 003E 003E 01"));
  }

  void interrupt_after(duration span) {
    alarm = clock.make_timer([this] { loop->interrupt(); });
    alarm->expire_at(clock.now() + span);
  }

  virtual_clock clock;
  script line;
  master_options options = line.options();
  std::optional<client> loop;
  std::unique_ptr<timer> alarm;
};

TEST_F(Client, IdentifiesByShortFrameThenUsesTheLongAddressH3H5) {
  const device found = transmitter();
  EXPECT_EQ(line.last_preambles, 20U);
  line.expect(ld301::ask_pv, ld301::pv);
  const auto pv = found.execute(read_primary_variable{});
  EXPECT_EQ(fmt::format("{}", pv), "0 mmH2O");
  EXPECT_EQ(pv.outcome.device_status, 0x44);
  EXPECT_EQ(found.identity().device_type, 0x3E01);
  EXPECT_EQ(line.last_preambles, 5U);
}

TEST_F(Client, UsesThePreamblesThatTheDeviceAsksForH9) {
  const device abb = transmitter("0680000E0014FE1A890705021B080121633F9E0000");
  line.expect(script::frame("829A8921633F01", ""),
              script::frame("869A8921633F01", "0000 39 41C80000"));
  EXPECT_EQ(abb.execute(read_primary_variable{}).value, 25.0F);
  EXPECT_EQ(line.last_preambles, 7U);
}

TEST_F(Client, BuildsTheFrameThatAUserGotWrongH10) {
  const device fuji = transmitter("0680000E0000FE15020505030F10000D9143A2");
  line.expect("82 95 02 0D 91 43 01 00 CB", "", 4);
  EXPECT_TRUE(
      is_error(fuji.try_execute(read_primary_variable{}).error(), errc::no_reply, "4 tries"));
}

TEST_F(Client, ARefusalIsNeitherDecodedNorRepeatedH1H2) {
  const device found = transmitter();
  line.expect("82 BE 01 05 F0 4D 14 00 91", "86 BE 01 05 F0 4D 14 02 40 44 93", 2);
  const error refusal = found.try_execute(read_long_tag{}).error();
  EXPECT_TRUE(is_error(refusal, errc::refused, "not implemented"));
  EXPECT_EQ(refusal.response_code(), 64);
  EXPECT_EQ(found.transact(make_request(read_long_tag{})).device_status, 0x44);
  line.expect("82 BE 01 05 F0 4D 09 04 02 03 00 01 88", "86 BE 01 05 F0 4D 09 02 40 44 8E");
  EXPECT_EQ(found.try_execute(read_device_variables{{2, 3, 0, 1}}).error().response_code(), 64);
}

TEST_F(Client, AWarningComesWithItsDataH25) {
  const device found = transmitter();
  line.expect("82 BE 01 05 F0 4D BA 00 3F", "86BE0105F04DBA0A764442C800003F80000036");
  const reply warned = found.transact({.command = 186});
  EXPECT_EQ(warned.response_code, 118);
  EXPECT_EQ(warned.data, from_hex("42C800003F800000"));
  line.expect(ld301::ask_pv, answer("01", "0844 39 41C80000 AA"));
  const auto stale = found.execute(read_primary_variable{});
  EXPECT_EQ(stale.outcome.warning, "the value could not be refreshed");
  EXPECT_EQ(stale.outcome.surplus, bytes{0xAA});
}

TEST_F(Client, AShortReplyYieldsNoValue) {
  const device found = transmitter();
  line.expect(ld301::ask_pv, answer("01", "0044 39 41C8"));
  EXPECT_TRUE(is_error(found.try_execute(read_primary_variable{}).error(), errc::malformed_reply));
}

TEST_F(Client, FindsADeviceByTagOrUniqueIdH23) {
  const char* identity = "0044FE3E0105050572200605F04D";
  line.expect("82 80 00 00 00 00 0B 06 31 4C 70 C2 08 20 E8",
              script::frame("8680000000000B", identity));
  line.expect("82 BE 01 05 F0 4D 00 00 85", answer("00", identity));
  EXPECT_EQ(open().identify(tag{"LT100"}).identity().device_id, 389197U);
  EXPECT_EQ(loop->identify(unique_id{0x3E0105F04D}).identity().device_id, 389197U);
}

TEST_F(Client, RefusesBadSelectorsWithNothingSentH6H23) {
  EXPECT_TRUE(
      is_error(open().try_identify(tag{"lt100"}).error(), errc::invalid_value, "packed ASCII"));
  EXPECT_TRUE(
      is_error(loop->try_identify(polling_address{64}).error(), errc::value_too_large, "63"));
  EXPECT_TRUE(
      is_error(loop->try_identify(polling_address{0}, "toaster").error(), errc::unknown_name));
  EXPECT_TRUE(is_error(client::try_open("script:line?speed=1", options).error(), errc::invalid_link,
                       "retries"));
  EXPECT_TRUE(
      is_error(client::try_open("ftp://host", options).error(), errc::invalid_link, "script"));
}

TEST_F(Client, WaitsOutABusyDeviceH20) {
  options.busy_timeout = 1s;
  options.busy_pause = 360ms;
  const device found = transmitter();
  const char* busy = "86 BE 01 05 F0 4D 01 02 20 44 E6";
  line.expect(ld301::ask_pv, busy, 3).expect(ld301::ask_pv, ld301::pv);
  EXPECT_EQ(found.execute(read_primary_variable{}).unit, unit::millimetres_of_water_at_68_f);
  line.expect(ld301::ask_pv, busy, 4);
  EXPECT_TRUE(is_error(found.try_execute(read_primary_variable{}).error(), errc::device_busy));
  EXPECT_EQ(loop->counters().retries, 0U);
}

TEST_F(Client, PollsADelayedResponseToItsEnd) {
  const device found = transmitter();
  line.expect(ld301::ask_zero, answer("2B", "2144"))
      .expect(ld301::ask_zero, answer("2B", "2244"), 2);
  line.expect(ld301::ask_zero, ld301::zeroed);
  EXPECT_TRUE(found.try_execute(zero_primary_variable{}).has_value());
}

TEST_F(Client, AWriteThatWasBegunIsNotSaidToHaveChangedNothing) {
  options.busy_pause = 15s;
  const device found = transmitter();
  line.expect(ask("3B", "07"), answer("3B", "2144"))
      .expect(ask("3B", "07"), answer("3B", "2244"), 2);
  EXPECT_TRUE(is_error(found.try_execute(write_reply_preambles{7}).error(), errc::timed_out));
}

TEST_F(Client, AnActionThatWasBegunIsNeverSaidToHaveFailed) {
  options.busy_pause = 10s;
  const device found = transmitter();
  line.expect(ld301::ask_zero, answer("2B", "2144")).expect(ld301::ask_zero);
  EXPECT_TRUE(is_error(found.try_execute(zero_primary_variable{}).error(), errc::outcome_unknown));
  line.expect(ld301::ask_zero, answer("2B", "2144"));
  interrupt_after(5s);
  EXPECT_TRUE(is_error(found.try_execute(zero_primary_variable{}).error(), errc::outcome_unknown,
                       "cancelled"));
  line.expect(ld301::ask_zero, answer("2B", "2044"));
  interrupt_after(5s);
  EXPECT_TRUE(is_error(found.try_execute(zero_primary_variable{}).error(), errc::cancelled));
}

TEST_F(Client, ARestartedOrAbandonedDelayedResponseIsNoSuccess) {
  const device found = transmitter();
  line.expect(ld301::ask_zero, answer("2B", "2144"), 2).expect(ld301::ask_zero, ld301::zeroed, 2);
  const auto zero = [&] { return found.try_execute(zero_primary_variable{}); };
  EXPECT_TRUE(is_error(zero().error(), errc::outcome_unknown, "new request"));
  EXPECT_TRUE(is_error(zero().error(), errc::outcome_unknown, "given up"));
  EXPECT_TRUE(zero().has_value());
}

TEST_F(Client, AReadThatCollectsAnAbandonedDelayedResponseIsSentAgain) {
  const device found = transmitter();
  line.expect(ld301::ask_pv, answer("01", "2144"));
  line.expect(ld301::ask_pv, answer("01", "8844"), 4);
  EXPECT_TRUE(found.try_execute(read_primary_variable{}).has_error());
  line.expect(ld301::ask_pv, answer("01", "0044 04 3F800000")).expect(ld301::ask_pv, ld301::pv);
  EXPECT_EQ(found.execute(read_primary_variable{}).value, 0);
}

TEST_F(Client, AFailedSensorOrARefusedStatusIsNotGood) {
  const device found = hart_7();
  line.expect(ask("09", "F6F7F8F9"), answer("09", "0000 00 F6 00 FA 7FA00000 00 00000000"));
  line.expect(ask("02"), answer("02", "4000"));
  EXPECT_EQ(to_string(found.read().front()), "pv no value (bad)");
  line.expect(ask("30"), answer("30", "1010"));
  line.expect(ask("00"), answer("00", "0010 FE3E01050701010800 05F04D 05 03 0001 00"));
  EXPECT_EQ(found.status().category(), health::out_of_specification);
}

TEST_F(Client, ADeadlineEndsARequestWhereverItIs) {
  options.request_timeout = 380ms;
  const device found = transmitter();
  line.expect(ld301::ask_zero);
  const time_point start = clock.now();
  EXPECT_TRUE(is_error(found.try_execute(zero_primary_variable{}).error(), errc::outcome_unknown,
                       "time limit"));
  EXPECT_EQ(clock.now() - start, 380ms);
  clock.advance(1s);
  line.expect(ld301::ask_pv, ld301::pv);
  EXPECT_TRUE(found.try_execute(read_primary_variable{}).has_value());
}

TEST_F(Client, ReadOnlySendsNothingButReads) {
  options.read_only = true;
  const device found = transmitter();
  EXPECT_TRUE(is_error(found.try_execute(write_message{"HELLO"}).error(), errc::read_only));
  EXPECT_TRUE(fails([&] { found.transact({.command = 200}); }, errc::read_only));
}

TEST_F(Client, ALostPortIsItsOwnErrorAndIsOpenedAgainM10) {
  const device found = transmitter();
  line.expect(ld301::ask_pv, "lost")
      .expect(ld301::ask_zero, "lost")
      .expect(ld301::ask_pv, ld301::pv);
  EXPECT_TRUE(is_error(found.try_execute(read_primary_variable{}).error(), errc::port_lost));
  EXPECT_TRUE(is_error(found.try_execute(zero_primary_variable{}).error(), errc::outcome_unknown));
  EXPECT_TRUE(found.try_execute(read_primary_variable{}).has_value());
  EXPECT_EQ(line.opens, 3);
}

TEST_F(Client, AScanReportsAnAddressThatAnswersDamaged) {
  line.expect(ld301::ask_identity, ld301::identity);
  line.expect(ask("0D"), "86BE0105F04D0D170044314C70C2082034510910F4A010580E25614C08035104");
  line.expect("0281000083").expect("0282000080", "0682000E0064FE3E0105050572200605F04D00", 5);
  const auto found = open().scan({.to = {2}});
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(found[0].tag, "LT100");
  EXPECT_EQ(found[1].address.number, 2U);
  EXPECT_FALSE(found[1].identity);
  EXPECT_NE(found[1].problem.find("damaged"), std::string::npos);
}

TEST_F(Client, DeliversABurstFromAnUnknownAddressH28) {
  line.unasked = "8140FD95266F091F00100100004B46386E3DC001002742A7F42C4002003D0000000000A39F5EC285";
  std::vector<std::uint16_t> commands;
  open().listen(
      [&](const address&, const reply& published) {
        commands.push_back(published.command);
        return true;
      },
      2s);
  EXPECT_EQ(commands, std::vector<std::uint16_t>{9});
  EXPECT_EQ(clock.now(), time_point{2s});
}

constexpr device_model locker{"locker", 0x3E01};
constexpr device_model other{"other", 0xDF80};

template <const device_model& Model>
struct unlock {
  static constexpr command_info info{137, "unlock", effect::write, "Unlocks", {}, &Model};
  password secret;
  void describe(fields& field) { field("secret", secret, {.size = 2}); }
  using reply = unlock;
};

TEST_F(Client, APasswordReachesNoTrace) {
  std::vector<std::string> traced;
  options.trace = [&](const trace_event& event) {
    if (!event.frame.empty()) traced.push_back(to_hex(event.frame));
  };
  const device found = transmitter();
  traced.clear();
  line.expect(ask("89", "7077"), "86BE0105F04D880400447077FF")
      .expect(ask("89", "7077"), answer("89", "00447077"));
  found.execute(unlock<locker>{password{"pw"}});
  EXPECT_EQ(traced, (std::vector<std::string>{ask("89", "0000"), "86BE0105F04D88040044000000",
                                              ask("89", "0000"), answer("89", "00440000")}));
}

TEST_F(Client, AnotherInstrumentsCommandIsNotSent) {
  EXPECT_TRUE(is_error(transmitter().try_execute(unlock<other>{}).error(), errc::wrong_device));
}

TEST_F(Client, ReadFallsBackFromCommand9To3To1) {
  const device found = hart_7();
  const auto read = [&] { return fmt::format("{}", fmt::join(found.read(), "; ")); };
  line.expect(
      ask("09", "F6F7F8F9"),
      answer("09",
             "1E00 00 F6 00 A1 41480000 00 F7 00 FA 7FA00000 30 F8 40 20 41A00000 C0 00000000"));
  line.expect(ask("02"), answer("02", "0000 40C00000 41480000"));
  EXPECT_EQ(read(), "pv 12.5 %LEL (bad); tv 20 degC; loop_current 6 mA; percent_of_range 12.5 %");

  line.expect(ask("09", "F6F7F8F9"), answer("09", "0200"))
      .expect(ask("03"), answer("03", "0000 40C00000 A1 41480000"));
  line.expect(ask("02"), answer("02", "4000"));
  EXPECT_EQ(read(), "pv 12.5 %LEL; loop_current 6 mA");

  line.expect(ask("09", "F6F7F8F9"), answer("09", "4000")).expect(ask("03"), answer("03", "4000"));
  line.expect(ld301::ask_pv, answer("01", "0800 A1 41480000"))
      .expect(ask("02"), answer("02", "4000"));
  EXPECT_EQ(read(), "pv 12.5 %LEL (poor)");
}

TEST_F(Client, HealthComesFromTheStatusByteAndCommand48) {
  const device found = hart_7();
  const auto status_of = [&](const char* body) {
    line.expect(ask("30"), answer("30", body));
    return found.status();
  };
  EXPECT_EQ(status_of("0040 000000000000 00 00 00").category(), health::good);
  EXPECT_EQ(status_of("0000 000000000000 01 00 00").category(), health::maintenance_required);
  EXPECT_EQ(status_of("0001 000000000000 01 00 00").category(), health::out_of_specification);
  EXPECT_EQ(status_of("0001 000000000000 00 00 01").category(), health::function_check);
  EXPECT_EQ(to_string(status_of("0080 110000000000 00 00 01")),
            "failure (malfunction, variable_simulated, device_specific_status)");
}

TEST_F(Client, TheStatusSurvivesALaterRequestThatFails) {
  const device found = hart_7();
  line.expect(ask("30"), answer("30", "0008 000000000000 02 00 00")).expect(ask("07"), "", 4);
  EXPECT_EQ(to_string(found.status()),
            "function_check (loop_current_fixed, loop_mode_unknown); alarm: variable_alert");

  line.expect(ask("30"), answer("30", "4080")).expect(ask("00"), "", 4);
  const status_report cut_short = found.status();
  EXPECT_EQ(to_string(cut_short), "failure (malfunction, extended_status_unknown)");
  EXPECT_TRUE(cut_short.alarms_incomplete);
}

TEST_F(Client, TheStatusByteMarksTheValuesThatItConcerns) {
  const device found = hart_7();
  const auto read_with = [&](const std::string& status) {
    line.expect(ask("09", "F6F7F8F9"), answer("09", "40" + status))
        .expect(ask("03"), answer("03", "00" + status + "40C00000 20 44548000 20 41A00000"))
        .expect(ask("02"), answer("02", "40" + status));
    return fmt::format("{}", fmt::join(found.read(), "; "));
  };
  EXPECT_EQ(read_with("80"), "pv 850 degC (bad); sv 20 degC (bad); loop_current 6 mA (bad)");
  EXPECT_EQ(read_with("08"), "pv 850 degC; sv 20 degC; loop_current 6 mA (fixed)");
  EXPECT_EQ(read_with("04"), "pv 850 degC; sv 20 degC; loop_current 6 mA (poor)");
  EXPECT_EQ(read_with("02"), "pv 850 degC; sv 20 degC (poor); loop_current 6 mA");
  EXPECT_EQ(read_with("01"), "pv 850 degC (poor); sv 20 degC; loop_current 6 mA");
}

TEST_F(Client, ASimulatedVariableThatCallsItselfGoodIsMarked) {
  const device found = hart_7();
  line.expect(ask("09", "F6F7F8F9"), answer("09", "0010 00 F6 00 A1 41480000 C0 00000000"))
      .expect(ask("30"), answer("30", "0010 000000000000 00 00 01"))
      .expect(ask("02"), answer("02", "4010"));
  EXPECT_EQ(to_string(found.read().at(0)), "pv 12.5 %LEL (poor)");
}

TEST_F(Client, AFailedDetectorCannotSayThatItHasNoAlarm) {
  const device found = hart_7();
  for (const auto& [unit, is_blind] : {std::pair{"A1", true}, {"20", false}}) {
    line.expect(ask("30"), answer("30", "0080 000000000000 00 00 00"))
        .expect(ld301::ask_pv, answer("01", std::string{"0080"} + unit + "00000000"));
    EXPECT_EQ(found.status().alarms_incomplete, is_blind) << unit;
  }
}

TEST_F(Client, AParkedCurrentIsNoFunctionCheck) {
  const device found = hart_7();
  for (const bool parked : {true, false}) {
    line.expect(ask("30"), answer("30", "0008 000000000000 00 00 00"));
    line.expect(ask("07"), answer("07", parked ? "0008 0100" : "0008 0001"));
    EXPECT_EQ(found.status().category(), parked ? health::good : health::function_check);
  }
}

}  // namespace
}  // namespace hart
