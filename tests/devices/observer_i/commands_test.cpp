#include <hart/devices/observer_i.hpp>

#include "support/errors.hpp"
#include "support/exchanges.hpp"

#include <set>

namespace hart::observer_i {
namespace {

using test::exchange_fixture;

const plugin& described_plugin() {
  static const plugin made = make_plugin();
  return made;
}

request typed(unsigned number, const char* line) {
  return described_plugin().command_named(std::to_string(number)).parse({test::words_of(line)});
}

// Worked out from the manual's tables. Bytes without meaning are EE.
constexpr auto exchanges = std::to_array<exchange_fixture>({
    {48, "", effect::read, "", "0004 1005 01 00 02 00",
     R"({"priority_fault":["acoustic"],"faults":["low_supply_voltage","acoustic","peak_level_low"],)"
     R"("power_cycled":true,"event_happened":false,"alerts":["alarm_or_warning"]})"},
    {132, "true", effect::action, "01", "01", R"({"on":true})"},
    {132, "false", effect::write, "00", "00", R"({"on":false})"},
    {136, "84", effect::write, "54", "55", R"({"alarm_level":85})"},
    {139, "", effect::action, "", "", "{}"},
    {141, "latching=true energised=false", effect::write, "01 00", "00 01",
     R"({"latching":false,"energised":true})"},
    {142, "", effect::write, "", "", "{}"},
    {143, "", effect::read, "", "0000 0102 0003 0004 0005",
     R"({"alarms":258,"faults":3,"maintenance":4,"calibrations":5})"},
    {144, "", effect::action, "", "", "{}"},
    {146, "", effect::read, "", "00010203 110583 0D2A3B 01 61 EEEE",
     R"({"run_time":66051,"time":"2031-05-17T13:42:59","detected_by":"enhanced","peak_level":97})"},
    {146, "", effect::read, "", "00000009 000000 000000 00 50",
     R"({"run_time":9,"time":null,"detected_by":"classic","peak_level":80})"},
    {147, "", effect::read, "", "00000100 1F0C7D 173B01 0810",
     R"({"run_time":256,"time":"2025-12-31T23:59:01","faults":["remote_alarm_line","event_memory"]})"},
    {148, "", effect::read, "", "00000200 02037E 040506 0000 000A",
     R"({"run_time":512,"time":"2026-03-02T04:05:06","kind":"sb100_test"})"},
    {149, "2031-05-17T13:42:59", effect::write, "110583 0D2A3B", "110583 0D2A3B",
     R"({"time":"2031-05-17T13:42:59"})"},
    {150, "", effect::read, "", "1D027C 010304", R"({"time":"2024-02-29T01:03:04"})"},
    {151, "16909060", effect::write, "01020304", "01020304", R"({"run_time":16909060})"},
    {152, "", effect::read, "", "FFFFFFFE", R"({"run_time":4294967294})"},
    {154, "9", effect::read, "09", "09", R"({"index":9})"},
    {155, "", effect::read, "", "07", R"({"index":7})"},
    {156, "", effect::read, "", "00000300 07087F 090A0B 05",
     R"({"run_time":768,"time":"2027-08-07T09:10:11","result":"adjusted"})"},
    {163, "", effect::read, "", "0008 0002 40600000 0020 0060 4F EEEE 01 00 63 42C90000",
     R"({"mode":["calibration"],"sub_mode":2,"calibration_step":["in_progress"],"loop_current":3.5,)"
     R"("priority_fault":["remote_reset_line"],"faults":["remote_reset_line","magnet_switch"],)"
     R"("trigger_level":79,"power_cycled":true,"event_happened":false,"sound_level":99,)"
     R"("peak_level":100.5})"},
    {163, "", effect::read, "", "0400 0002 41A00000 0000 0000 54 EEEE 00 01 FB 42700000",
     R"({"mode":["alarm"],"sub_mode":2,"loop_current":20,"priority_fault":[],"faults":[],)"
     R"("trigger_level":84,"power_cycled":false,"event_happened":true,"sound_level":-5,)"
     R"("peak_level":60})"},
    {164, "", effect::read, "", "FFF4 41BC0000 EEEE",
     R"({"temperature":-12,"supply_voltage":23.5})"},
    {165, "", effect::read, "", "EEEE 00000078 4A 01 00 EEEEEEEEEEEE 06 EEEEEE EEEE 03 EEEE 01",
     R"({"full_scale":120,"alarm_level":74,"latching":true,"energised":false,"alarm_delay":60,)"
     R"("enhanced_output":"full_level","current_range":"from_1_25_ma"})"},
    {166, "", effect::read, "", "44", R"({"revision":"D"})"},
    {169, "", effect::action, "", "", "{}"},
    {170, "from_1_25_ma", effect::write, "01", "00", R"({"current_range":"from_3_5_ma"})"},
    {171, "enhanced", effect::write, "01", "00", R"({"detection_mode":"classic"})"},
    {172, "discrete", effect::write, "02", "01", R"({"enhanced_output":"discrete_level"})"},
    {192, "", effect::action, "", "", "{}"},
    {195, "", effect::action, "", "", "{}"},
    {201, "120", effect::write, "0C", "02", R"({"alarm_delay":20})"},
});

TEST(Commands, MatchTheManual) {
  for (const exchange_fixture& each : exchanges) {
    SCOPED_TRACE(each.number);
    const request sent = typed(each.number, each.words);
    EXPECT_EQ(sent.data, from_hex(each.request));
    EXPECT_EQ(sent.effect, each.effect);
    const auto decoded = described_plugin().find(each.number)->decode_reply(from_hex(each.reply));
    EXPECT_EQ(to_json(decoded.fields), each.json);
    EXPECT_EQ(decoded.surplus, bytes{});
  }
}

TEST(Commands, AllHaveAFixtureAndBelongToTheModel) {
  std::set<unsigned> covered;
  for (const exchange_fixture& each : exchanges) covered.insert(each.number);
  std::set<unsigned> listed;
  for (const any_command& each : described_plugin().commands) {
    if (each.info.number < 48) continue;
    listed.insert(each.info.number);
    EXPECT_EQ(each.info.model, &model) << each.info.name;
  }
  EXPECT_EQ(listed, covered);
  EXPECT_EQ(listed.size(), 1 + 28);
  EXPECT_EQ(described_plugin().find(40), nullptr);
}

TEST(Commands, RefuseValuesOutsideTheirLimits) {
  const auto refused = [](unsigned number, const char* line, errc code, const char* words) {
    return test::fails([&] { typed(number, line); }, code, words);
  };
  EXPECT_TRUE(refused(136, "39", errc::value_too_small, "40 to 120 dB"));
  EXPECT_TRUE(refused(136, "121", errc::value_too_large, "40 to 120 dB"));
  EXPECT_TRUE(refused(154, "10", errc::value_too_large, "0 to 9"));
  EXPECT_TRUE(refused(172, "0", errc::invalid_value, "discrete_level (1)"));
  EXPECT_TRUE(refused(201, "15", errc::invalid_value, "steps of 10"));
  EXPECT_TRUE(refused(201, "2560", errc::value_too_large, "2550"));
  EXPECT_TRUE(refused(149, "2156-01-01T00:00:00", errc::invalid_value, "time"));
}

}  // namespace
}  // namespace hart::observer_i
