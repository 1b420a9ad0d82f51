#include <hart/devices/xgardiq.hpp>

#include "support/errors.hpp"
#include "support/exchanges.hpp"

#include <sstream>

namespace hart::test {
namespace {

const plugin& detector_plugin() {
  static const plugin made = xgardiq::make_plugin();
  return made;
}

request typed_request(std::uint16_t number, const char* line) {
  return detector_plugin().find(number)->parse(
      {words_of(line), [](std::string_view) { return password{"Key9"}; }}, 7);
}

// Hex in which "/N" stands for N zero bytes.
std::string expanded(const char* hex) {
  std::istringstream words{hex};
  std::string all;
  for (std::string word; words >> word;) {
    all += word[0] == '/' ? std::string(2 * std::stoul(word.substr(1)), '0') : word;
  }
  return all;
}

// Worked out from the tables of the HART field device specification.
constexpr auto command_fixtures = std::to_array<exchange_fixture>({
    {35, "%LEL 50 0", effect::write, "A1 42480000 00000000", "A1 42480000 00000000",
     R"({"unit":"%LEL","upper":50,"lower":0})"},
    {48, "", effect::read, "", "02 01 80 20 02 04 01 00 10 00 00 00 00 00 80 40 01",
     R"({"operation":["gas_alarm_1"],"hardware":["sensor_hardware_fault","calibration_required"],)"
     R"("measurement":["sensor_temperature","over_gassed","transmitter_temperature"],)"
     R"("extended_status":["maintenance_required"],"operating_mode":0,)"
     R"("status_0":["supply_out_of_range"],"status_1":[],"saturated_channels":[],"status_2":[],)"
     R"("status_3":[],"fixed_channels":[],"service":["bias_battery_failure","calibration_due"],)"
     R"("upkeep":["bump_test_due"]})"},
    {128, "true", effect::write, "01", "00", R"({"inhibited":false})"},
    {129, "start", effect::action, "01", "0025", R"({"completed":37})"},
    {129, "poll", effect::read, "00", "0064", R"({"completed":100})"},
    {130, "start 50", effect::action, "01 42480000", "000C", R"({"completed":12})"},
    {130, "poll", effect::read, "00 00000000", "0063", R"({"completed":99})"},
    {131, "", effect::read, "", "41C80000 42C80000 483253 /13 70706D /13 42AF0000 01",
     R"({"calibration_level":25,"range":100,"gas":"H2S","unit":"ppm","sensitivity":87.5,)"
     R"("quality":"unknown_high"})"},
    {132, "", effect::read, "", "30313233343536373839414243444546 5332 /14",
     R"({"transmitter":"0123456789ABCDEF","sensor":"S2"})"},
    {133, "", effect::read, "", "56312069312E3033 /8 56342069322E3035 /8 5632 /14",
     R"({"transmitter":"V1 i1.03","sensor":"V4 i2.05","display":"V2"})"},
    {134, "", effect::read, "", "01", R"({"enabled":true})"},
    {135, "true", effect::write, "01 4B657939 /12", "01 4B657939 /12",
     R"({"enabled":true,"new_password":"********"})"},
    {136, "", effect::read, "", "01", R"({"locked":true})"},
    {137, "", effect::write, "4B657939 /12", "01 4B657939 /12",
     R"({"protection_enabled":true,"password":"********"})"},
    {138, "second", effect::read, "01", "41980000 419C0000 0005 012C 01 00 00",
     R"({"on_threshold":19,"off_threshold":19.5,"on_delay":5,"off_delay":300,"latching":true,)"
     R"("relay":"de_energised","direction":"falling"})"},
    {139, "second 40 38 3 260 false energised rising", effect::write,
     "01 42200000 42180000 0003 0104 00 01 01", "42200000 42180000 0003 0104 00 01 00",
     R"({"on_threshold":40,"off_threshold":38,"on_delay":3,"off_delay":260,"latching":false,)"
     R"("relay":"energised","direction":"falling"})"},
    {139, "first 40 38 0 0 false de_energised rising", effect::write,
     "00 42200000 42180000 0000 0000 00 00 01", "42200000 42180000 0000 0000 00 00 01",
     R"({"on_threshold":40,"off_threshold":38,"on_delay":0,"off_delay":0,"latching":false,)"
     R"("relay":"de_energised","direction":"rising"})"},
    {140, "", effect::read, "",
     "434834 /13 254C454C /12 0002 42480000 43334838 /12 25766F6C /12 40000000 "
     "41F00000 4832 /14 70706D /13 3F000000",
     R"({"name":"CH4","unit":"%LEL","cross_gas_count":2,)"
     R"("cross_1":{"level":50,"name":"C3H8","unit":"%vol","factor":2},)"
     R"("cross_2":{"level":30,"name":"H2","unit":"ppm","factor":0.5}})"},
    {141, "", effect::read, "", "01 53FC64 /29", R"({"defined":true,"id_string":"Süd"})"},
    {142, "Bay4", effect::write, "42617934 /28", "01 42617934 /28",
     R"({"defined":true,"id_string":"Bay4"})"},
    {143, "", effect::read, "", "05 01 00 00",
     R"({"technology":"infrared","measures_co2":true,"relays_fitted":false,)"
     R"("fieldbus_fitted":false})"},
    {143, "", effect::read, "", "08 00 01 00",
     R"({"technology":"irmax","measures_co2":false,"relays_fitted":true,"fieldbus_fitted":false})"},
    {144, "", effect::read, "", "00 01 02 03",
     R"({"fault":"ma_1","warning":"ma_2","inhibit":"ma_3","power_on_inhibit":"clean_air"})"},
    {145, "ma_3 ma_1 clean_air ma_2", effect::write, "02 00 03 01", "02 00 03 01",
     R"({"fault":"ma_3","warning":"ma_1","inhibit":"clean_air","power_on_inhibit":"ma_2"})"},
    {146, "", effect::read, "", "001E 0104 42200000 42700000",
     R"({"response_timeout":30,"test_time":260,"lower_limit":40,"upper_limit":60})"},
    {147, "5 300 10 20", effect::write, "0005 012C 41200000 41A00000",
     "0005 012C 41200000 41A00000",
     R"({"response_timeout":5,"test_time":300,"lower_limit":10,"upper_limit":20})"},
    {148, "", effect::read, "", "02", R"({"level":"medium"})"},
    {149, "heavy", effect::write, "03", "01", R"({"level":"light"})"},
    {150, "false", effect::write, "00", "", "{}"},
    {151, "12", effect::action, "41400000", "41480000", R"({"current":12.5})"},
    {151, "0", effect::write, "00000000", "00000000", R"({"current":0})"},
    {152, "", effect::action, "", "", "{}"},
    {153, "smart cross_1", effect::action, "02 01", "01 0102",
     R"({"state":"waiting_for_gas","remaining":258})"},
    {153, "poll", effect::read, "00 00", "04 0007", R"({"state":"failed_purging","remaining":7})"},
    {153, "abort", effect::write, "03 00", "00 0000", R"({"state":"idle","remaining":0})"},
    {154, "", effect::read, "", "0F 03 7F 1C 09 80",
     R"({"bump_test":"2027-03-15","calibration":"2028-09-28"})"},
    {155, "alarm_2_active", effect::action, "03", "05", R"({"pattern":"fault_active"})"},
    {155, "cancel", effect::write, "00", "00", R"({"pattern":"cancel"})"},
    {156, "", effect::read, "", "01 08 04 02 10 40 01 20 08 80",
     R"({"safety":["pellistor_saver_occurred","outputs_inhibited"],"operation":["gas_alarm_2"],)"
     R"("hardware":["transmitter_hardware_fault","sensor_missing"],)"
     R"("measurement":["zero_error","optics_obscured","event_log_corrupt"],)"
     R"("service":["language_data_lost","calibration_due_soon"]})"},
    {157, "cross_2", effect::write, "02", "01", R"({"gas":"cross_1"})"},
});

TEST(XgardiqCommands, MatchTheSpecification) {
  for (const exchange_fixture& each : command_fixtures) {
    SCOPED_TRACE(each.number);
    const request sent = typed_request(each.number, each.words);
    EXPECT_EQ(to_hex(sent.data), expanded(each.request));
    EXPECT_EQ(sent.effect, each.effect);
    EXPECT_EQ(sent.secret, each.number == 135 || each.number == 137);
    const auto decoded =
        detector_plugin().find(each.number)->decode_reply(from_hex(expanded(each.reply)), 7);
    EXPECT_EQ(to_json(decoded.fields), each.json);
    EXPECT_TRUE(decoded.surplus.empty());
  }
}

TEST(XgardiqCommands, AllThirtyHaveAFixture) {
  std::vector<unsigned> common_practice;
  unsigned own = 0;
  for (const any_command& each : detector_plugin().commands) {
    const std::uint16_t number = each.info.number;
    if (number > 22 && number < 128) common_practice.push_back(number);
    if (number < 128) continue;
    ++own;
    EXPECT_EQ(each.info.model, &xgardiq::model);
    EXPECT_GT(std::ranges::count(command_fixtures, number, &exchange_fixture::number), 0) << number;
  }
  EXPECT_EQ(own, 30U);
  EXPECT_EQ(common_practice, (std::vector<unsigned>{33, 35, 38, 40, 42, 45, 46, 48, 89, 90}));
}

TEST(XgardiqCommands, RefuseWhatTheDetectorWould) {
  struct bad_request {
    std::uint16_t number;
    const char* words;
    errc code;
    const char* says;
  };
  for (const bad_request& each : std::to_array<bad_request>({
           {35, "%LEL 50 5", errc::invalid_value, "lower must be 0"},
           {89, "set 2012-12-31T23:59:59", errc::invalid_value, "2013"},
           {130, "start", errc::invalid_value, "level above 0"},
           {139, "first 20 18 301 0 false energised rising", errc::value_too_large, "0 to 300"},
           {139, "first 20 20 0 0 false energised rising", errc::invalid_value, "must be below"},
           {139, "first 20 18 0 0 false energised falling", errc::invalid_value, "falling"},
           {139, "first 20 0 0 0 false energised rising", errc::invalid_value, "above 0"},
           {145, "clean_air ma_1 ma_1 ma_1", errc::invalid_value, "ma_3"},
           {147, "4 30 10 20", errc::value_too_small, "5 to 300"},
           {147, "5 30 20 20", errc::invalid_value, "above lower_limit"},
           {155, "7", errc::invalid_value, "fault_inactive"},
       })) {
    EXPECT_TRUE(fails([&] { typed_request(each.number, each.words); }, each.code, each.says))
        << each.words;
  }
}

TEST(XgardiqCommands, ABumpPollNeedsNoGasByte) {
  EXPECT_EQ(detector_plugin().find(153)->effect_of(from_hex("00")), effect::read);
  EXPECT_EQ(detector_plugin().find(153)->effect_of(from_hex("01")), effect::action);
}

TEST(XgardiqCommands, ExplainEveryCodeOfTheirOperations) {
  for (const auto& [number, codes] : std::vector<std::pair<std::uint16_t, bytes>>{
           {129, {7, 8, 14, 15, 16, 29, 65, 66, 67, 69, 70, 72, 73, 78, 80}},
           {130, {7, 8, 9, 10, 15, 16, 29, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74}},
           {153, {7, 8, 9, 10, 16, 28, 69, 70, 73, 75, 76, 77, 79}}}) {
    bytes explained;
    for (const response_text& each : detector_plugin().find(number)->info.responses) {
      explained.push_back(each.code);
    }
    EXPECT_EQ(explained, codes) << number;
  }
}

}  // namespace
}  // namespace hart::test
