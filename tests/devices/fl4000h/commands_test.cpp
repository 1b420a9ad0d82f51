#include <hart/devices/fl4000h.hpp>

#include "support/errors.hpp"
#include "support/exchanges.hpp"

#include <set>

namespace hart::test {
namespace {

const plugin& flame_plugin() {
  static const plugin made = fl4000h::make_plugin();
  return made;
}

request typed_request(std::uint16_t number, const char* line) {
  const arguments typed{words_of(line)};
  return flame_plugin().find(number)->parse(typed, 6);
}

struct fixture {
  std::uint16_t number;
  const char* name;
  const char* words;
  hart::effect effect;
  const char* request;
  const char* reply;
  const char* json;
};

// Worked out from sections 7, 10 and 11 of the manual.
constexpr auto fixtures = std::to_array<fixture>({
    {1, "read_primary_variable", "", effect::read, "", "FA 41400000",
     R"({"unit":"not_used","value":12,"mode":"warning_latched_and_alarm"})"},
    {1, "read_primary_variable", "", effect::read, "", "FA 40F00000",
     R"({"unit":"not_used","value":7.5})"},
    {3, "read_dynamic_variables", "", effect::read, "", "41800000 FA 40000000",
     R"({"loop_current":16,"pv":{"unit":"not_used","value":2,"mode":"warning"}})"},
    {48, "read_additional_status", "", effect::read, "", "8050 82 000000 01 00",
     R"({"faults":["low_supply_voltage","data_flash","reset_line_shorted"],)"
     R"("optical_faults":["sensor_2","any_sensor"],"maintenance_required":true})"},
    {128, "read_dip_override", "", effect::read, "", "01", R"({"enabled":true})"},
    {128, "read_dip_override", "", effect::read, "", "FE", R"({"enabled":false})"},
    {129, "write_dip_override", "true", effect::write, "01", "01", R"({"enabled":true})"},
    // Switches 1, 4, 5 and 7 are on.
    {130, "read_dip_switches", "", effect::read, "", "59",
     R"({"sensitivity":"medium","alarm_delay":8,"alarm_latching":true,"warning_latching":false,)"
     R"("alarm_energised":true,"warning_energised":false,"raw":89})"},
    // Bits 2, 3, 5 and 6, counted from 1.
    {131, "read_unit_options", "", effect::read, "", "36",
     R"({"sensitivity":"low","alarm_delay":14,"alarm_latching":true,"warning_latching":true,)"
     R"("alarm_energised":false,"warning_energised":false,"raw":54})"},
    {132, "write_unit_options", "high 0 false true false true", effect::write, "AC", "C3",
     R"({"sensitivity":3,"alarm_delay":10,"alarm_latching":false,"warning_latching":false,)"
     R"("alarm_energised":true,"warning_energised":true,"raw":195})"},
    {133, "read_optical_faults", "", effect::read, "", "8D 0102 0003 0400 FFFE",
     R"({"faults":["sensor_1","sensor_3","sensor_4","any_sensor"],"counts":[258,3,1024,65534]})"},
    {134, "clear_optical_faults", "", effect::action, "", "", "{}"},
    {135, "reset_alarms", "", effect::action, "", "", "{}"},
    {136, "switch_alarm_test", "true", effect::action, "01", "01", R"({"on":true})"},
    {136, "switch_alarm_test", "false", effect::write, "00", "00", R"({"on":false})"},
    {137, "read_temperature", "", effect::read, "", "FFD9 20",
     R"({"temperature":-39,"unit":"degC"})"},
    {138, "switch_test_lamp_mode", "true", effect::action, "01", "01", R"({"on":true})"},
    {138, "switch_test_lamp_mode", "false", effect::write, "00", "00", R"({"on":false})"},
    {139, "read_test_lamp_mode", "", effect::read, "", "01", R"({"on":true})"},
    {140, "read_alarm_delay", "", effect::read, "", "0E", R"({"delay":14})"},
    {141, "write_alarm_delay", "30", effect::write, "1E", "1E", R"({"delay":30})"},
    {142, "read_last_lamp_check", "", effect::read, "", "1C 02 7C 0D 2D",
     R"({"time":"2024-02-28T13:45:00"})"},
    {143, "read_event_counters", "", effect::read, "", "0101 0002 0300 0004",
     R"({"warnings":257,"alarms":2,"faults":768,"maintenance":4})"},
    {144, "clear_event_logs", "", effect::action, "", "", "{}"},
    {145, "read_warning_event", "", effect::read, "", "00010203 04 05 7E 06 07 08",
     R"({"run_time":66051,"time":"2026-05-04T06:07:08"})"},
    {146, "read_alarm_event", "", effect::read, "", "FFFFFFFE 1F 0C 7D 17 3B 3A",
     R"({"run_time":4294967294,"time":"2025-12-31T23:59:58"})"},
    {147, "read_fault_event", "", effect::read, "", "00000E10 09 0A 6F 0B 0C 0D 03",
     R"({"run_time":3600,"time":"2011-10-09T11:12:13","cause":"reset_line_shorted"})"},
    {148, "read_maintenance_event", "", effect::read, "", "0000003C 02 03 78 04 05 06 0001",
     R"({"run_time":60,"time":"2020-03-02T04:05:06","code":1,"cause":"test_lamp_check"})"},
    {148, "read_maintenance_event", "", effect::read, "", "0000003C 02 03 78 04 05 06 00",
     R"({"run_time":60,"time":"2020-03-02T04:05:06","code":0,"cause":"test_lamp_check"})"},
    {148, "read_maintenance_event", "", effect::read, "", "0000003C 02 03 78 04 05 06 0200",
     R"({"run_time":60,"time":"2020-03-02T04:05:06","code":512,"cause":"unknown"})"},
    {149, "write_clock", "2031-05-17T12:34:56", effect::write, "11 05 83 0C 22 38",
     "11 05 83 0C 22 38", R"({"time":"2031-05-17T12:34:56"})"},
    {150, "read_clock", "", effect::read, "", "01 02 64 03 04 05",
     R"({"time":"2000-02-01T03:04:05"})"},
    {151, "write_run_time", "16909060", effect::write, "01020304", "01020304",
     R"({"run_time":16909060})"},
    {152, "read_run_time", "", effect::read, "", "00015180", R"({"run_time":86400})"},
    {153, "read_power_cycled", "", effect::read, "", "01", R"({"power_cycled":true})"},
    {154, "select_event", "9", effect::read, "09", "09", R"({"index":9})"},
    {155, "read_event_index", "", effect::read, "", "04", R"({"index":4})"},
    {156, "read_alarm_test", "", effect::read, "", "01", R"({"on":true})"},
    {157, "write_warning_latching", "true", effect::write, "01", "01", R"({"latching":true})"},
    {158, "read_warning_latching", "", effect::read, "", "00", R"({"latching":false})"},
    {159, "write_warning_energised", "true", effect::write, "01", "01", R"({"energised":true})"},
    {160, "read_warning_energised", "", effect::read, "", "00", R"({"energised":false})"},
    {161, "write_alarm_latching", "false", effect::write, "00", "00", R"({"latching":false})"},
    {162, "read_alarm_latching", "", effect::read, "", "01", R"({"latching":true})"},
    {163, "write_alarm_energised", "false", effect::write, "00", "00", R"({"energised":false})"},
    {164, "read_alarm_energised", "", effect::read, "", "01", R"({"energised":true})"},
    {165, "write_sensitivity", "low", effect::write, "02", "02", R"({"sensitivity":"low"})"},
    {166, "read_sensitivity", "", effect::read, "", "01", R"({"sensitivity":"medium"})"},
    {167, "read_mode", "", effect::read, "", "0E", R"({"mode":"test_lamp_fire"})"},
    {168, "read_fault", "", effect::read, "", "04", R"({"fault":"flash_checksum"})"},
    {169, "read_supply_voltage", "", effect::read, "", "41BC0000 3A",
     R"({"voltage":23.5,"unit":"V"})"},
    {170, "read_analogue_output", "", effect::read, "", "41800000 42960000",
     R"({"loop_current":16,"percent_of_range":75})"},
});

TEST(Commands, EachOfThe43HasAFixture) {
  std::set<unsigned> listed;
  std::set<unsigned> covered;
  for (const any_command& each : flame_plugin().commands) {
    if (each.info.number > 48) listed.insert(each.info.number);
  }
  for (const fixture& row : fixtures) {
    if (row.number > 48) covered.insert(row.number);
  }
  EXPECT_EQ(listed, covered);
  EXPECT_EQ(listed.size(), 43U);
}

TEST(Commands, EncodeRequestsAndDecodeReplies) {
  for (const fixture& row : fixtures) {
    SCOPED_TRACE(row.name);
    const any_command& described = flame_plugin().command_named(row.name);
    ASSERT_EQ(described.info.number, row.number);
    const request sent = typed_request(row.number, row.words);
    EXPECT_EQ(to_hex(sent.data), to_hex(from_hex(row.request)));
    EXPECT_EQ(sent.effect, row.effect);
    const decoded_fields received = described.decode_reply(from_hex(row.reply), 6);
    EXPECT_EQ(to_json(received.fields), row.json);
    EXPECT_EQ(to_hex(received.surplus), "");
    EXPECT_TRUE(row.number < 128 || described.info.model == &fl4000h::model);
  }
}

TEST(Commands, EachOptionHasBitsOfItsOwn) {
  EXPECT_EQ(to_hex(typed_request(132, "medium 8 true true false false").data), "39");
  for (const auto number : std::to_array<std::uint16_t>({129, 157, 159, 161, 163})) {
    EXPECT_EQ(to_hex(typed_request(number, "true").data), "01") << number;
    EXPECT_EQ(to_hex(typed_request(number, "false").data), "00") << number;
  }
}

TEST(Commands, RefuseRequestsOutsideTheirLimits) {
  struct refusal {
    std::uint16_t number;
    const char* words;
    errc code;
    const char* cause;
  };
  for (const refusal& row : std::to_array<refusal>({
           {132, "high 9 false false false false", errc::invalid_value, "0, 8, 10"},
           {132, "3 8 false false false false", errc::invalid_value, "medium"},
           {136, "", errc::invalid_value, "on"},
           {141, "31", errc::value_too_large, "0 to 30 s"},
           {141, "-1", errc::value_too_small, "0 to 30 s"},
           {141, "2.5", errc::invalid_value, "delay"},
           {149, "2026-02-30T00:00:00", errc::invalid_value, "time"},
           {154, "10", errc::value_too_large, "0 to 9"},
           {165, "3", errc::invalid_value, "low (2)"},
       })) {
    EXPECT_TRUE(fails([&] { typed_request(row.number, row.words); }, row.code, row.cause))
        << row.number << ' ' << row.words;
  }
  EXPECT_TRUE(fails([] { encode(fl4000h::unit_options{.alarm_delay = std::chrono::seconds{9}}); },
                    errc::invalid_value, "0, 8, 10 or 14"));
}

TEST(Commands, Code16OfEverySettingNamesTheOverride) {
  for (const char* number : {"141", "157", "159", "161", "163", "165"}) {
    const auto meaning = flame_plugin().command_named(number).info.meaning_of(16);
    EXPECT_NE(meaning.value_or("").find("DIP switch override"), std::string_view::npos) << number;
  }
}

TEST(Commands, OnlyAWholeNumberIsAMode) {
  EXPECT_EQ(fl4000h::mode_of(7), fl4000h::operating_mode::ready);
  for (const float odd : {no_value, -1.0F, 7.5F, 263.0F}) EXPECT_FALSE(fl4000h::mode_of(odd));
}

}  // namespace
}  // namespace hart::test
