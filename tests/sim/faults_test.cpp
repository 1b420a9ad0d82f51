#include <hart/model/virtual_clock.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/links.hpp>

#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace hart {
namespace {

using namespace std::chrono_literals;
using enum sim::fault_kind;
using test::fails;

class Faults : public testing::Test {
 protected:
  [[nodiscard]] float read() const { return transmitter.execute(read_primary_variable{}).value; }
  void act() const { transmitter.execute(zero_primary_variable{}); }

  [[nodiscard]] std::ptrdiff_t carried_out(std::uint16_t command) const {
    return std::ranges::count(simulated.carried_out(), command, &request::command);
  }

  virtual_clock clock;
  sim::loop wire{clock};
  sim::generic_device& simulated = wire.add<sim::generic_device>();
  client host = sim::connect(clock, wire);
  device transmitter = host.identify(polling_address{0});
};

struct fault_case {
  sim::fault_kind kind;
  std::uint64_t link_counters::* counter;  ///< Goes up by one.
  int tries;
  int reads_carried_out;
  std::optional<errc> lasting{};  ///< What a read fails with if the fault never ends.
  bool action_is_known = true;
  int actions_carried_out = 1;
};

void PrintTo(const fault_case& shown, std::ostream* out) { *out << to_string(shown.kind); }

class EachFault : public Faults, public testing::WithParamInterface<fault_case> {};

TEST_P(EachFault, AReadSurvivesItOnce) {
  const link_counters before = host.counters();
  wire.inject({GetParam().kind});
  EXPECT_EQ(read(), 25.0F);
  EXPECT_EQ(host.counters().*GetParam().counter - before.*GetParam().counter, 1U);
  EXPECT_EQ(host.counters().requests_sent - before.requests_sent, GetParam().tries);
  EXPECT_EQ(carried_out(1), GetParam().reads_carried_out);
  EXPECT_EQ(wire.collisions(), 0U);
}

TEST_P(EachFault, AReadNamesItIfItLasts) {
  wire.inject({GetParam().kind, sim::fault::always});
  const auto outcome = transmitter.try_execute(read_primary_variable{});
  EXPECT_EQ(outcome ? std::nullopt : std::optional{outcome.error().code()}, GetParam().lasting);
}

TEST_P(EachFault, AnActionIsNeverCarriedOutTwice) {
  wire.inject({GetParam().kind});
  if (GetParam().action_is_known) {
    act();
  } else {
    EXPECT_TRUE(fails([&] { act(); }, errc::outcome_unknown));
  }
  clock.advance(5s);
  EXPECT_EQ(carried_out(43), GetParam().actions_carried_out);
}

using counters = link_counters;

INSTANTIATE_TEST_SUITE_P(
    , EachFault,
    testing::Values(
        fault_case{lost_request, &counters::timeouts, 2, 1, errc::no_reply, false, 0},
        fault_case{lost_reply, &counters::timeouts, 2, 2, errc::no_reply, false},
        fault_case{late_reply, &counters::replies, 1, 1},
        fault_case{request_checksum, &counters::communication_errors, 2, 1, errc::damaged_request},
        fault_case{request_parity, &counters::communication_errors, 2, 1, errc::damaged_request},
        fault_case{reply_checksum, &counters::checksum_errors, 2, 2, errc::damaged_reply, false},
        fault_case{reply_parity, &counters::bad_characters, 2, 2, errc::damaged_reply, false},
        fault_case{echo, &counters::echoes, 1, 1},
        fault_case{split_reply, &counters::replies, 1, 1}),
    testing::PrintToStringParamName{});

TEST_F(Faults, AReplyIsAwaitedUntilItsFirstCharacterIsOverdue) {
  wire.inject({.kind = late_reply, .span = 293ms});  // RT1 less one character is 293.3 ms.
  EXPECT_EQ(read(), 25.0F);
  EXPECT_EQ(host.counters().timeouts, 0U);
  wire.inject({.kind = late_reply, .span = 350ms});
  EXPECT_EQ(read(), 25.0F);
  EXPECT_EQ(host.counters().timeouts, 1U);
}

TEST_F(Faults, AReplyThatPausesLongerThanTheGapIsAskedForAgain) {
  wire.inject({.kind = split_reply, .span = 250ms});
  EXPECT_EQ(read(), 25.0F);
  EXPECT_EQ(host.counters().short_frames, 1U);
  EXPECT_EQ(carried_out(1), 2);
}

TEST_F(Faults, ABusyDeviceIsAskedUntilItActs) {
  wire.inject({busy, 6});
  const auto before = host.counters().requests_sent;
  act();
  EXPECT_EQ(host.counters().requests_sent - before, 7U);
  EXPECT_EQ(carried_out(43), 1);
}

TEST_F(Faults, ADeviceThatStaysBusyDoesNothing) {
  wire.inject({busy, sim::fault::always});
  EXPECT_TRUE(fails([&] { act(); }, errc::device_busy));
  EXPECT_EQ(carried_out(43), 0);
}

TEST_F(Faults, ADelayedResponseIsPolledAndCarriedOutOnce) {
  std::vector<int> codes;
  wire.watch([&](const sim::wire_frame& sent) {
    const frame_view frame = parse_frame(sent.content).value();
    if (frame.type() == frame_type::reply) codes.push_back(frame.response_code());
  });
  wire.inject({.kind = delayed_response, .span = 1s});
  act();
  EXPECT_EQ(codes, (std::vector{33, 34, 34, 0}));
  EXPECT_EQ(carried_out(43), 1);
}

TEST_F(Faults, ADelayedResponseThatNeverEndsIsUnknownAndCanBeFlushed) {
  wire.inject({.kind = delayed_response, .span = 1h});
  EXPECT_TRUE(fails([&] { act(); }, errc::outcome_unknown));
  EXPECT_EQ(carried_out(43), 1);
  transmitter.transact({.command = 106});
  act();
  EXPECT_EQ(carried_out(43), 2);
}

TEST_F(Faults, StrikesOnlyTheChosenRequest) {
  wire.inject({.kind = lost_request, .after = 1, .when = [](const frame_view& request) {
                 return request.command() == 1;
               }});
  std::vector<std::uint64_t> timeouts;
  for (const std::uint16_t command : std::initializer_list<std::uint16_t>{2, 1, 2, 1, 1}) {
    transmitter.transact({.command = command, .effect = effect::read});
    timeouts.push_back(host.counters().timeouts);
  }
  EXPECT_EQ(timeouts, (std::vector<std::uint64_t>{0, 0, 0, 1, 1}));
}

TEST_F(Faults, ASecondMasterTakesEveryOtherTurn) {
  wire.add_master({});
  for (int count = 0; count != 20; ++count) EXPECT_EQ(read(), 25.0F);
  EXPECT_EQ(host.counters().other_master_frames, 2 * 19U);
  EXPECT_EQ(wire.collisions(), 0U);
}

TEST_F(Faults, ASecondPrimaryIsReported) {
  wire.add_master({.role = master_role::primary});
  clock.advance(2s);
  EXPECT_TRUE(fails([&] { act(); }, errc::duplicate_master, "master=secondary"));
  EXPECT_EQ(carried_out(43), 0);
}

TEST_F(Faults, AMasterWhoseRequestFitsNoFrameIsRefused) {
  EXPECT_TRUE(
      fails([&] { wire.add_master({.destination = polling_address{64}}); }, errc::value_too_large));
}

}  // namespace
}  // namespace hart
