#include <hart/model/virtual_clock.hpp>
#include <hart/sim/links.hpp>
#include <hart/transport/event_loop.hpp>

#include "support/errors.hpp"

#include <gtest/gtest.h>

namespace hart {
namespace {

using namespace std::chrono_literals;
using lines = std::vector<std::string>;
using test::fails;

class SimLink : public testing::Test {
 protected:
  client open(std::string_view link) {
    return client{clock, link, sim::options({.trace = [this](const trace_event& event) {
                    trace.push_back(to_hex(event.frame, " ") + std::string{event.remark});
                  }})};
  }

  virtual_clock clock;
  lines trace;
};

class EitherTiming : public SimLink, public testing::WithParamInterface<const char*> {
 protected:
  client open(std::string_view names, std::string_view more = "") {
    return SimLink::open(fmt::format("sim:{}?timing={}{}", names, GetParam(), more));
  }
};

TEST_P(EitherTiming, InstrumentsHaveTheirOwnAddressesIdsAndTags) {
  client host = open("generic,generic-5,generic-6,generic");
  lines found;
  for (const scan_entry& entry : host.scan({.to = {5}})) {
    const device_identity identity = host.identify(entry.address).identity();
    found.push_back(fmt::format("{} {} {} {}", entry.address, entry.tag, identity.device_id,
                                identity.hart_revision));
  }
  EXPECT_EQ(found, (lines{"0 PT-101 1 7", "1 PT-102 2 5", "2 PT-103 3 6", "3 PT-104 4 7"}));
  EXPECT_EQ(host.identify(tag{"PT-103"}).identity().device_id, 3U);
}

TEST_P(EitherTiming, TheFirstInstrumentBurstsOnRequest) {
  client host = open("generic-5,generic", "&burst=true");
  std::vector<time_point> moments;
  host.listen(
      [&](const address& source, const reply& published) {
        EXPECT_EQ(source, address{make_unique_id(0xFD01, 1)});
        EXPECT_EQ(to_hex(published.data), "0C41C80000");  // 25 kPa
        moments.push_back(clock.now());
        return moments.size() < 2;
      },
      5s);
  ASSERT_EQ(moments.size(), 2U);
  EXPECT_EQ((moments[1] - moments[0]) / 1ms, 265);  // 21 characters and RT2
  EXPECT_EQ(host.identify(polling_address{1}).identity().device_id, 2U);
}

TEST_P(EitherTiming, BurstsStartAndStopByCommand) {
  client host = open("generic-6");
  const device transmitter = host.identify(polling_address{0});
  transmitter.transact({109, from_hex("01")});
  clock.advance(2s);
  transmitter.transact({109, from_hex("00")});
  const auto bursts = host.counters().bursts;
  EXPECT_GE(bursts, 3U);
  clock.advance(2s);
  EXPECT_EQ(host.counters().bursts, bursts);
  EXPECT_TRUE(clock.idle());
}

TEST_P(EitherTiming, TracesTheRequestsOfASecondaryMaster) {
  open("generic", "&master=secondary").identify(polling_address{0});
  ASSERT_EQ(trace.size(), 2U);
  EXPECT_EQ(trace[0], "02 00 00 00 02");
  EXPECT_EQ(trace[1].substr(0, 11), "06 00 00 18");
}

TEST_P(EitherTiming, SilenceIsNoReply) {
  client host = open("generic");
  EXPECT_TRUE(fails([&] { host.identify(polling_address{1}); }, errc::no_reply, "address 1"));
}

TEST_P(EitherTiming, TwoDevicesAtOneAddressGiveADamagedReply) {
  client host = open("generic,generic");
  host.identify(polling_address{1}).transact({6, from_hex("00")});
  EXPECT_TRUE(fails([&] { host.identify(polling_address{0}); }, errc::damaged_reply, "share"));
}

INSTANTIATE_TEST_SUITE_P(, EitherTiming, testing::Values("instant", "wire"),
                         [](const auto& timing) { return std::string{timing.param}; });

TEST_F(SimLink, AWholeScanTakesNoTimeByDefault) {
  EXPECT_EQ(open("sim:generic,generic").scan().size(), 2U);
  EXPECT_EQ(clock.now(), time_point{});
}

TEST_F(SimLink, WireTimingTakesTheLinkOptions) {
  client host = open("sim:generic?timing=wire&retries=1");
  EXPECT_TRUE(fails([&] { host.identify(polling_address{1}); }, errc::no_reply, "2 tries"));
}

TEST_F(SimLink, RefusesWhatItCannotSimulate) {
  const auto many = [](int count) {
    std::string link = "sim:";
    while (count-- != 0) link += "generic,";
    return link;
  };
  EXPECT_TRUE(fails([&] { open("sim:generic,x"); }, errc::unknown_name, "'x': the names are gen"));
  EXPECT_TRUE(fails([&] { open(many(1)); }, errc::unknown_name, "''"));
  EXPECT_TRUE(fails([&] { open(many(16) + "generic-5"); }, errc::invalid_value, "up to 15"));
  EXPECT_TRUE(fails([&] { open(many(64) + "generic"); }, errc::invalid_value, "1 to 64"));
  EXPECT_TRUE(fails([&] { open("sim:generic?timing=slow"); }, errc::invalid_link, "wire"));
  EXPECT_TRUE(fails([&] { open("sim:generic?speed=2"); }, errc::invalid_link, "timing"));
  EXPECT_TRUE(fails([&] { sim::make_loop(clock, {}); }, errc::invalid_value, "1 to 64"));

  virtual_clock other;
  sim::loop wire{other};
  EXPECT_TRUE(fails([&] { sim::connect(clock, wire); }, errc::invalid_value, "another clock"));
}

TEST(SimulatedPort, ServesOneClientAfterAnother) {
  const auto events = make_event_loop();
  sim::loop wire = sim::make_loop(*events, {"generic", "generic-5"});
  const std::string link = sim::serve_on_pseudo_terminal(wire);
  for (const unsigned number : {0U, 1U}) {
    client host{*events, link};
    const device transmitter = host.identify(polling_address{number});
    EXPECT_EQ(transmitter.identity().device_id, number + 1);
    EXPECT_EQ(transmitter.execute(read_primary_variable{}).value, 25.0F);
  }
}

}  // namespace
}  // namespace hart
