#include <hart/client.hpp>
#include <hart/commands/common_practice.hpp>
#include <hart/model/virtual_clock.hpp>

#include "master/scripted_line.hpp"
#include "support/errors.hpp"

namespace hart::test {
namespace {

// A gateway with the address of the recorded one, and the recorded LD301 behind it.
class Gateway : public testing::Test {
 protected:
  void TearDown() override { EXPECT_TRUE(line.played_out()); }

  static std::string to_gateway(const char* command, const std::string& data = "") {
    return script::frame(std::string{"82A64E0B1538"} + command, data);
  }
  static std::string from_gateway(const char* command, const std::string& body) {
    return script::frame(std::string{"86A64E0B1538"} + command, body);
  }
  static std::string identity_with(const std::string& flags) {
    return script::frame("068000",
                         "00D0 FE264E0507040108" + flags + "0B1538 05 02 0002 00 0026 0026 84");
  }

  void expect_list() {
    line.expect(to_gateway("4A"), from_gateway("4A", "00D0 01 02 FA 0002 04 01 03"));
    line.expect(to_gateway("54", "0001"),
                from_gateway("54", "00D0 0001 00 00 003E 3E01 05F04D 05 426F696C6572" +
                                       std::string(52, '0')));
  }

  void expect_search() {
    line.expect("82BE0105F04D000085", "", 4).expect(ld301::ask_identity, identity_with("04"));
    expect_list();
  }

  void expect_forwarded_identity() {
    line.expect(ask_identity,
                from_gateway("4D", "00D0 0000 86BE0105F04D000E0044FE3E0105050572200605F04D"));
  }

  device transmitter() {
    expect_search();
    expect_forwarded_identity();
    return loop.identify(unique_id{0x3E0105F04D});
  }

  const std::string ask_identity = to_gateway("4D", "0000 14 82BE0105F04D0000");
  const std::string ask_zero = to_gateway("4D", "0000 05 82BE0105F04D2B00");
  virtual_clock clock;
  script line;
  client loop{clock, "script:line", line.options()};
};

TEST_F(Gateway, AForwardedReplyIsTheSubDevicesOwnH15H16) {
  const device found = transmitter();
  EXPECT_EQ(found.identity().device_type, 0x3E01);
  line.expect(
      "82 A6 4E 0B 15 38 4D 0B 00 00 05 82 BE 01 05 F0 4D 01 00 8B",
      "86 A6 4E 0B 15 38 4D 13 00 D0 00 00 86 BE 01 05 F0 4D 01 07 00 44 04 00 00 00 00 01");
  const auto pv = found.execute(read_primary_variable{});
  EXPECT_EQ(pv.value, 0);
  EXPECT_EQ(static_cast<int>(pv.unit), 4);
  EXPECT_EQ(pv.outcome.device_status, 0x44);
}

TEST_F(Gateway, OneWithoutCommand77IsAskedDirectly) {
  expect_search();
  line.expect(ask_identity, from_gateway("4D", "40D0"));
  line.expect("82BE0105F04D000085", "86BE0105F04D000E0044FE3E0105050572200605F04DE3");
  line.expect(ld301::ask_pv, ld301::pv);
  EXPECT_EQ(loop.identify(unique_id{0x3E0105F04D}).execute(read_primary_variable{}).value, 0);
}

TEST_F(Gateway, ScanListsItAndWhatIsBehindIt) {
  line.expect(ld301::ask_identity, identity_with("04"))
      .expect(to_gateway("0D"), from_gateway("0D", "40D0"));
  expect_list();
  expect_forwarded_identity();
  line.expect(
      to_gateway("4D", "0000 05 82BE0105F04D0D00"),
      from_gateway("4D",
                   "00D0 0000 86BE0105F04D0D170044314C70C2082034510910F4A010580E25614C080351"));
  const auto found = loop.scan({{0}, {0}});
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(found[0].sub_device, std::nullopt);
  EXPECT_EQ(found[1].sub_device, 1U);
  EXPECT_EQ(found[1].tag, "LT100");
}

TEST_F(Gateway, ADeviceWithoutTheBridgeFlagIsNotAskedForAListH21) {
  line.expect(ld301::ask_identity, identity_with("00"))
      .expect(to_gateway("0D"), from_gateway("0D", "40D0"));
  EXPECT_EQ(loop.scan({{0}, {0}}).size(), 1U);
}

TEST_F(Gateway, ItsDelayedResponsesAndTheDevicesAreKeptApart) {
  const device found = transmitter();
  for (const char* inner : {"2144", "0044"}) {
    line.expect(ask_zero, from_gateway("4D", "21D0")).expect(ask_zero, from_gateway("4D", "22D0"));
    line.expect(ask_zero, from_gateway("4D", std::string{"00D0 0000 86BE0105F04D2B02"} + inner));
  }
  EXPECT_TRUE(found.try_execute(zero_primary_variable{}).has_value());
}

TEST_F(Gateway, AWriteThatTheDeviceBeganIsNotCalledBusyForTheGatewaysSake) {
  master_options options = line.options();
  options.busy_pause = options.busy_timeout;
  client patient{clock, "script:line", options};
  expect_search();
  expect_forwarded_identity();
  const device found = patient.identify(unique_id{0x3E0105F04D});
  const std::string ask = to_gateway("4D", "0000 05 82BE0105F04D3B01 07");
  line.expect(ask, from_gateway("4D", "00D0 0000 86BE0105F04D3B02 2144"));
  line.expect(ask, from_gateway("4D", "20D0"));
  EXPECT_TRUE(
      is_error(found.try_execute(write_reply_preambles{7}).error(), errc::timed_out, "code 32"));
}

TEST_F(Gateway, Status84FromItOrTheDeviceLeavesAnActionInDoubt) {
  const device found = transmitter();
  for (const char* body : {"8400", "00D0 0000 86BE0105F04D2B028400"}) {
    line.expect(ask_zero, from_gateway("4D", body));
    EXPECT_TRUE(is_error(found.try_execute(zero_primary_variable{}).error(), errc::outcome_unknown))
        << body;
  }
}

TEST_F(Gateway, AnActionInDoubtIsNeverCalledRefused) {
  const device found = transmitter();
  for (const char* body : {"23D0", "06D0", "00D0 0000 86BE0105F04D2A020044", "00D0 00"}) {
    line.expect(ask_zero, from_gateway("4D", body));
    EXPECT_TRUE(is_error(found.try_execute(zero_primary_variable{}).error(), errc::outcome_unknown))
        << body;
  }
  line.expect(ask_zero, from_gateway("4D", "14D0"));
  EXPECT_TRUE(
      is_error(found.try_execute(zero_primary_variable{}).error(), errc::refused, "no such card"));
}

}  // namespace
}  // namespace hart::test
