#include <hart/transport/link_string.hpp>
#include <hart/transport/serial_port.hpp>

#include "support/errors.hpp"

#include <gtest/gtest.h>

namespace hart::test {
namespace {

using namespace std::chrono_literals;

TEST(LinkString, SplitsSchemeAndTarget) {
  const std::vector<std::array<const char*, 3>> cases{
      {"/dev/ttyUSB0", "", "/dev/ttyUSB0"},
      {"/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0?rts", "",
       "/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0"},
      {"./loop:1", "", "./loop:1"},
      {"COM3", "", "COM3"},
      {"TCP://Gateway:4001", "tcp", "Gateway:4001"},
      {"hartip+udp://[::1]:5094", "hartip+udp", "[::1]:5094"},
      {"modbus-rtu:tcp://host:502?echo=false", "modbus-rtu", "tcp://host:502"},
      {"modbus-rtu:/dev/ttyUSB0", "modbus-rtu", "/dev/ttyUSB0"},
      {"audio:plughw:1,0", "audio", "plughw:1,0"},
      {"sim:generic,generic", "sim", "generic,generic"}};
  for (const auto& [text, scheme, target] : cases) {
    const link_string link{text};
    EXPECT_EQ(link.scheme(), scheme) << text;
    EXPECT_EQ(link.target(), target) << text;
  }
}

TEST(LinkString, ReadsTypedOptions) {
  link_string link{"/dev/x?sole&echo=Off&retries=7&gap=20&wait=30ms&limit=2s&role=SECOND&key=a=b"};
  EXPECT_TRUE(link.flag("sole", false));
  EXPECT_FALSE(link.flag("echo", true));
  EXPECT_EQ(link.integer("retries", 3, 7, 7), 7);
  EXPECT_EQ(link.integer("absent", 3, 0, 9), 3);
  EXPECT_EQ(link.milliseconds("gap", 0ms, 0ms, 2s), 20ms);
  EXPECT_EQ(link.milliseconds("wait", 0ms, 0ms, 2s), 30ms);
  EXPECT_EQ(link.milliseconds("limit", 0ms, 0ms, 2s), 2s);
  EXPECT_EQ(link.choice("role", 1, {{"first", 1}, {"second", 2}}), 2);
  EXPECT_EQ(link.option("key"), "a=b");
  EXPECT_NO_THROW(link.refuse_unknown_options());
}

TEST(LinkString, PrintsWithoutItsOptions) {
  EXPECT_EQ(fmt::format("{}", link_string{"hartips://host?psk=secret"}), "hartips://host");
}

void read_all_options(const std::string& text) {
  link_string link{text};
  link.integer("retries", 3, 0, 9);
  static_cast<void>(read_serial_options(link));
  link.refuse_unknown_options();
}

TEST(LinkString, NamesWhatIsWrong) {
  const std::vector<std::pair<std::string, const char*>> cases{
      {"", "names no link"},
      {"?rts", "names no link"},
      {"tcp://", "ends after 'tcp://'"},
      {"sim:", "ends after 'sim:'"},
      {std::string(4097, 'x'), "the limit is 4096"},
      {std::string{"/dev/x\0y", 8}, "'/dev/x\\x00y' holds a control character"},
      {"/dev/x?", "has no name"},
      {"/dev/x?rts&", "has no name"},
      {"/dev/x?=1", "has no name"},
      {"/dev/x?rts=", "'rts' has no value"},
      {"/dev/x?retries", "write retries=VALUE"},
      {"/dev/x?rts&rts=false", "'rts' is given twice"},
      {"/dev/x?rts=maybe", "true or false, not 'maybe'"},
      {"/dev/x?retries=10", "from 0 to 9, not '10'"},
      {"/dev/x?retries=-1", "from 0 to 9"},
      {"/dev/x?retries=3x", "from 0 to 9"},
      {"/dev/x?retries=18446744073709551619", "from 0 to 9"},
      {"/dev/x?rts_lead=1001", "milliseconds from 0 to 1000"},
      {"/dev/x?rts_lead=0.5", "milliseconds from 0 to 1000"},
      {"/dev/x?rts_lead=ms", "milliseconds from 0 to 1000"},
      {"/dev/x?rts_tail=9223372036854775807s", "milliseconds from 0 to 1000"},
      {"/dev/x?rts_polarity=up", "one of normal, inverted"},
      {"/dev/x?rts=false&rts_tail=2", "no effect"},
      {"/dev/x?rst", "'rst': this link takes dtr, retries, rts, rts_lead, rts_polarity, rts_tail"}};
  for (const auto& bad : cases) {
    EXPECT_TRUE(fails([&] { read_all_options(bad.first); }, errc::invalid_link, bad.second))
        << bad.first;
  }
}

TEST(SerialOptions, KeepTheGivenSettingsByDefault) {
  link_string link{"/dev/x"};
  const serial_settings modbus{.baud = 9600, .parity = parity::none, .stop_bits = 2};
  EXPECT_EQ(read_serial_options(link, modbus), modbus);
  EXPECT_EQ(fmt::format("{}, {}", modbus, serial_settings{}), "9600 8N2, 1200 8O1");
}

TEST(SerialOptions, TuningTheKeySwitchesItOn) {
  link_string link{"/dev/x?rts_lead=8&rts_tail=2&rts_polarity=inverted&dtr=false"};
  const serial_settings expected{.rts = true,
                                 .polarity = rts_polarity::inverted,
                                 .rts_lead = 8ms,
                                 .rts_tail = 2ms,
                                 .dtr = false};
  EXPECT_EQ(read_serial_options(link), expected);
}

TEST(WireTime, CountsEveryBitOfACharacter) {
  EXPECT_EQ(wire_time({}, 33), 302500us);
  EXPECT_EQ(wire_time({}, 1), 9166667ns);
  EXPECT_EQ(wire_time({.baud = 9600, .parity = parity::none}, 96), 100ms);
  EXPECT_EQ(wire_time({.baud = 9600, .parity = parity::even, .stop_bits = 2}, 8), 10ms);
}

}  // namespace
}  // namespace hart::test
