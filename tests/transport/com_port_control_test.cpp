#include "transport/com_port_control.hpp"

#include "support/errors.hpp"
#include "transport/back_off.hpp"
#include "transport/sockets.hpp"

namespace hart::detail {
namespace {

com_port_control agreed_control() {
  com_port_control control{{}, true};
  EXPECT_EQ(to_hex(control.take_output(), " "), "FF FB 00 FF FD 00 FF FB 03 FF FD 03 FF FB 2C");
  control.receive(from_hex("FFFD2C"));
  return control;
}

TEST(ComPortControl, IsReadyOnlyOnceEachSettingIsConfirmed) {
  com_port_control control = agreed_control();
  EXPECT_TRUE(to_hex(control.take_output())
                  .starts_with("FFFA2C01000004B0FFF0FFFA2C0208FFF0FFFA2C0302FFF0FFFA2C0401FFF0"));
  control.receive(from_hex("FFFA2C65000004B0FFF0 FFFA2C6608FFF0 FFFA2C6702FFF0"));
  EXPECT_FALSE(control.ready());
  control.receive(from_hex("FFFA2C6801FFF0"));
  EXPECT_TRUE(control.ready());
}

TEST(ComPortControl, NamesWhatTheServerRefuses) {
  EXPECT_TRUE(test::fails([] { agreed_control().receive(from_hex("FFFA2C6701FFF0")); },
                          errc::port_unsuitable, "parity of 1200 8O1"));
  EXPECT_TRUE(test::fails([] { agreed_control().receive(from_hex("FFFE2C")); },
                          errc::port_unsuitable, "use tcp://"));
}

TEST(ComPortControl, SeparatesCharactersFromCommandsAtAnySplit) {
  com_port_control control = agreed_control();
  std::ignore = control.take_output();
  bytes heard;
  int line_errors = 0;
  for (const std::uint8_t& byte :
       from_hex("FFFF 06 FFFB01 FFFA2C6BFFFFFFF0 80 FFFA2C6A04FFF0 FFF1 00")) {
    const auto found = control.receive({&byte, 1});
    heard.insert(heard.end(), found.characters.begin(), found.characters.end());
    line_errors += found.line_error ? 1 : 0;
  }
  control.send(from_hex("FF02"));
  EXPECT_EQ(to_hex(heard), "FF068000");
  EXPECT_EQ(line_errors, 1);
  EXPECT_EQ(to_hex(control.take_output()), "FFFE01FFFF02");
}

TEST(BackOff, DoublesUpToFourSecondsAndStartsAgainAfterSuccess) {
  back_off pacing;
  time_point now{std::chrono::hours{1}};
  for (const int wait : {0, 250, 500, 1000, 2000, 4000, 4000}) {
    const time_point next = pacing.next_attempt(now);
    EXPECT_EQ(next - now, std::chrono::milliseconds{wait});
    now = next;
  }
  pacing.reset();
  EXPECT_EQ(pacing.next_attempt(now), now);
}

TEST(Endpoint, TakesNamesAndBothKindsOfAddress) {
  EXPECT_EQ(parse_endpoint("mux-3:4001/"), (endpoint{"mux-3", 4001}));
  EXPECT_EQ(to_string(parse_endpoint("[::1]", 5094)), "[::1]:5094");
  for (const char* typed : {"mux", "mux:", "mux:65536", ":1", "::1", "[::1", "mux:1/x"}) {
    EXPECT_TRUE(test::fails([typed] { parse_endpoint(typed); }, errc::invalid_link)) << typed;
  }
}

}  // namespace
}  // namespace hart::detail
