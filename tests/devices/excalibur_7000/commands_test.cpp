#include <hart/devices/excalibur_7000.hpp>

#include "support/errors.hpp"
#include "support/exchanges.hpp"

#include <set>

namespace hart::test {
namespace {

const plugin& excalibur() {
  static const plugin made = excalibur_7000::make_plugin();
  return made;
}

request request_for(std::uint16_t number, const char* line) {
  const arguments typed{words_of(line)};
  return excalibur().command_named(std::to_string(number)).parse(typed, 5);
}

// Worked out from tables 3.2 and 3.3 and the lists of section 3.4.1. The floats are 0.5 (3F000000),
// 1.5 (3FC00000), 2.25 (40100000), 10 (41200000), 42.5 (422A0000) and 100 (42C80000).
// A null reply echoes the request.
constexpr auto manual_exchanges = std::to_array<exchange_fixture>({
    {130, "", effect::read, "", "01", R"({"mode":"level_only"})"},
    {131, "level_and_flow", effect::write, "03", nullptr, R"({"mode":"level_and_flow"})"},
    {132, "", effect::read, "", "01 02 03 04",
     R"({"pv_display":1,"setpoint_display":2,"top_line":3,"bottom_line":4})"},
    {133, "4 3 2 1", effect::write, "04 03 02 01", nullptr,
     R"({"pv_display":4,"setpoint_display":3,"top_line":2,"bottom_line":1})"},
    {134, "", effect::read, "", "01 07 02 422A0000 3FC00000 40100000 3F000000",
     R"({"state":"on","reserved":7,"autotune_mode":2,"output":42.5,"gain":1.5,"reset":2.25,)"
     R"("rate":0.5})"},
    {135, "", effect::read, "", "2D 40100000", R"({"unit":"m","setpoint":2.25})"},
    {136, "on", effect::write, "01", nullptr, R"({"state":"on"})"},
    {137, "gal 100", effect::write, "28 42C80000", nullptr, R"({"unit":"gal","setpoint":100})"},
    {138, "2", effect::action, "02", nullptr, R"({"autotune_mode":2})"},
    {139, "rate=0.5 reset=10 gain=1.5", effect::write, "3FC00000 41200000 3F000000", nullptr,
     R"({"gain":1.5,"reset":10,"rate":0.5})"},
    {140, "42.5", effect::write, "422A0000", nullptr, R"({"output":42.5})"},
    {141, "flow", effect::write, "02", nullptr, R"({"variable":"flow"})"},
    {144, "", effect::read, "", "03 2C 3FC00000 41200000 3F000000",
     R"({"vessel":"horizontal_elliptical_ends","unit":"ft","radius":1.5,"length":10,)"
     R"("end_depth":0.5})"},
    {145, "sphere", effect::write, "05", nullptr, R"({"vessel":"sphere"})"},
    {146, "in 10 100 2.25", effect::write, "2F 41200000 42C80000 40100000", nullptr,
     R"({"unit":"in","radius":10,"length":100,"end_depth":2.25})"},
    {146, "in 10 100 2.25 vertical_conical_bottom", effect::write,
     "01 2F 41200000 42C80000 40100000", nullptr,
     R"({"unit":"in","radius":10,"length":100,"end_depth":2.25,)"
     R"("vessel":"vertical_conical_bottom"})"},
    {148, "", effect::read, "", "04", R"({"weir":"cipolletti"})"},
    {149, "parshall_flume", effect::write, "01", nullptr, R"({"weir":"parshall_flume"})"},
    {150, "", effect::read, "", "30 422A0000", R"({"unit":"cm","width":42.5})"},
    {151, "mm 100", effect::write, "31 42C80000", nullptr, R"({"unit":"mm","width":100})"},
    {152, "", effect::read, "", "05", R"({"angle":"degrees_120"})"},
    {153, "degrees_45", effect::write, "02", nullptr, R"({"angle":"degrees_45"})"},
    {154, "7", effect::read, "07", "07 422A0000", R"({"index":7,"value":42.5})"},
    {155, "20 100", effect::write, "14 42C80000", nullptr, R"({"index":20,"value":100})"},
    {156, "3", effect::action, "03", nullptr, R"({"test":3})"},
    {159, "m 0.5", effect::action, "2D 3F000000", nullptr, R"({"unit":"m","level":0.5})"},
    {160, "ft 10", effect::action, "2C 41200000", nullptr, R"({"unit":"ft","level":10})"},
    {162, "output_1", effect::read, "06", "06 03 04 02 01 05 42C80000 41200000 3FC00000 40100000",
     R"({"alarm":"output_1","status":3,"source":4,"type":"adjustable_differential",)"
     R"("failsafe":"high_level","relay":5,"high_setpoint":100,"low_setpoint":10,"on_delay":1.5,)"
     R"("off_delay":2.25})"},
    {163, "process_1 1", effect::write, "00 01", nullptr, R"({"alarm":"process_1","status":1})"},
    {164, "process_2 2", effect::write, "01 02", nullptr, R"({"alarm":"process_2","source":2})"},
    {165, "process_3 fixed_differential", effect::write, "02 01", nullptr,
     R"({"alarm":"process_3","type":"fixed_differential"})"},
    {166, "process_4 low_level", effect::write, "03 00", nullptr,
     R"({"alarm":"process_4","failsafe":"low_level"})"},
    {167, "setpoint_1 3", effect::write, "04 03", nullptr, R"({"alarm":"setpoint_1","relay":3})"},
    {168, "setpoint_2 1.5", effect::write, "05 3FC00000", nullptr,
     R"({"alarm":"setpoint_2","low_setpoint":1.5})"},
    {169, "output_1 42.5", effect::write, "06 422A0000", nullptr,
     R"({"alarm":"output_1","high_setpoint":42.5})"},
    {170, "output_2 10", effect::write, "07 41200000", nullptr,
     R"({"alarm":"output_2","on_delay":10})"},
    {171, "1 2.25", effect::write, "01 40100000", nullptr,
     R"({"alarm":"process_2","off_delay":2.25})"},
    {172, "", effect::read, "", "0E", R"({"size":"feet_12"})"},
    {173, "inches_18", effect::write, "06", nullptr, R"({"size":"inches_18"})"},
    {174, "volume L 100", effect::write, "01 29 42C80000", nullptr,
     R"({"variable":"volume","unit":"L","upper_limit":100})"},

    {6, "15", effect::action, "0F", nullptr, R"({"address":15})"},
    {33, "pid_setpoint volume", effect::read, "04 01", "04 2D 3FC00000 01 2B 41200000",
     R"({"slots":[{"variable":"pid_setpoint","unit":"m","value":1.5},)"
     R"({"variable":"volume","unit":"m3","value":10}]})"},
    {34, "100", effect::write, "42C80000", nullptr, R"({"damping":100})"},
    {38, "", effect::write, "", nullptr, "{}"},
    {48, "", effect::read, "", "10 82",
     R"({"faults":["pfm_failure"],"alarms":["process_2","output_2"]})"},
    {50, "", effect::read, "", "00 01 03 04",
     R"({"variables":["level","volume","pid_output","pid_setpoint"]})"},
    {51, "flow level 4 3", effect::write, "02 00 04 03", nullptr,
     R"({"variables":["flow","level","pid_setpoint","pid_output"]})"},
    {53, "volume yd3", effect::write, "01 6F", nullptr, R"({"variable":"volume","unit":"yd3"})"},
    {54, "flow", effect::read, "02", "02 010203 18 42C80000 3F000000 40100000",
     R"({"variable":"flow","serial_number":66051,"unit":"L/s","upper_limit":100,)"
     R"("lower_limit":0.5,"damping":2.25})"},
    {55, "volume 1.5", effect::write, "01 3FC00000", nullptr,
     R"({"variable":"volume","damping":1.5})"},
    {56, "flow 66051", effect::write, "02 010203", nullptr,
     R"({"variable":"flow","serial_number":66051})"},
    {107, "3 2 1 0", effect::write, "03 02 01 00", nullptr,
     R"({"variables":["pid_output","flow","volume","level"]})"},
    {108, "33", effect::write, "21", nullptr, R"({"command":33})"},
    {109, "on", effect::write, "01", nullptr, R"({"control":"on"})"},
});

TEST(Commands, MatchTheManual) {
  for (const exchange_fixture& each : manual_exchanges) {
    SCOPED_TRACE(each.number);
    const request sent = request_for(each.number, each.words);
    EXPECT_EQ(sent.data, from_hex(each.request));
    EXPECT_EQ(sent.effect, each.effect);
    const bytes answer = from_hex(each.reply == nullptr ? each.request : each.reply);
    const auto decoded = excalibur().find(each.number)->decode_reply(answer, 5);
    EXPECT_EQ(to_json(decoded.fields), each.json);
    EXPECT_TRUE(decoded.surplus.empty());
  }
}

TEST(Commands, AreThoseOfTheManualAndEachOwnOneHasAFixture) {
  std::set<int> own;
  std::vector<int> standard;
  for (const exchange_fixture& each : manual_exchanges) {
    if (each.number >= 128) own.insert(each.number);
  }
  EXPECT_EQ(own.size(), 39U);
  for (const any_command& each : excalibur().commands) {
    if (own.erase(each.info.number) == 0) standard.push_back(each.info.number);
  }
  EXPECT_TRUE(own.empty());
  EXPECT_EQ(standard,
            (std::vector{0,  1,  2,  3,  6,  11, 12, 13, 14, 15, 16, 17, 18, 19,  33,  34,  35, 38,
                         40, 41, 42, 44, 48, 49, 50, 51, 53, 54, 55, 56, 59, 107, 108, 109, 110}));
}

TEST(Commands, RefuseWhatTheManualDoesNotAllow) {
  struct refused {
    std::uint16_t number;
    const char* words;
    const char* named;
  };
  for (const refused& each : std::to_array<refused>({
           {6, "16", "15"},
           {34, "100.1", "0 to 100"},
           {53, "level gal", "ft, m, in, cm or mm"},
           {53, "volume m", "yd3"},
           {55, "level -1", "0 to 100"},
           {109, "wireless", "on (1)"},
           {131, "0", "level_only (1)"},
           {141, "pid_output", "flow (2)"},
           {145, "7", "sphere (5)"},
           {146, "kPa 1 2 3", "ft (44)"},
           {146, "m -1 2 3", "radius"},
           {149, "6", "v_notch (0)"},
           {153, "6", "degrees_22_5 (0)"},
           {155, "3 nan", "value"},
           {159, "L 1", "mm (49)"},
           {162, "8", "output_2 (7)"},
           {165, "0 3", "adjustable_differential (2)"},
           {170, "0 -1", "on_delay"},
           {173, "15", "feet_12 (14)"},
           {174, "level m 0", "above 0"},
       })) {
    try {
      request_for(each.number, each.words);
      ADD_FAILURE() << each.number << " took " << each.words;
    } catch (const error& failure) {
      EXPECT_EQ(failure.kind(), error_kind::bad_input);
      EXPECT_TRUE(is_error(failure, failure.code(), each.named));
    }
  }
}

TEST(Commands, ExplainAnInvalidUnit) {
  for (const auto number : std::to_array<std::uint16_t>({137, 146, 151, 159, 160, 174})) {
    EXPECT_EQ(excalibur().find(number)->info.meaning_of(12), "invalid unit") << number;
  }
}

}  // namespace
}  // namespace hart::test
