#include <hart/commands/common_practice.hpp>

#include "support/errors.hpp"
#include "support/exchanges.hpp"

#include <set>

namespace hart {
namespace {

using test::exchange_fixture;

const any_command& numbered(unsigned number) {
  static const auto all = common_practice_commands();
  const auto found = std::find_if(all.begin(), all.end(), [number](const any_command& each) {
    return each.info.number == number;
  });
  if (found == all.end()) throw std::out_of_range{fmt::format("no command {}", number)};
  return *found;
}

arguments typed(const char* line) { return {test::words_of(line)}; }

// "Recorded" rows quote a Smar LD301 or FieldComm's reference device. The others are worked out
// from the commands' published layouts.
constexpr auto exchanges = std::to_array<exchange_fixture>({
    // Recorded.
    {33, "4 5 0", effect::read, "04 05 00", "04 31 432C7259 05 20 41E09FBE 00 27 40733333",
     R"({"slots":[{"code":4,"unit":"mm","value":172.44667},)"
     R"({"code":5,"unit":"degC","value":28.078},{"code":0,"unit":"mA","value":3.8}]})"},
    {35, "kg/h 24000 0", effect::write, "4B 46BB8000 00000000", "4B 46BB8000 00000000",
     R"({"unit":"kg/h","upper":24000,"lower":0})"},
    {40, "20", effect::action, "41A00000", "41A00000", R"({"current":20})"},
    {40, "0", effect::write, "00000000", "00000000", R"({"current":0})"},
    {44, "75", effect::write, "4B", "4B", R"({"unit":"kg/h"})"},
    {50, "", effect::read, "", "00 01 02 FA", R"({"variables":[0,1,2,250]})"},
    {54, "1", effect::read, "01",
     "01 456789 27 43160000 BF800000 4EFF4000 40000000 00 FA 00000C80 00",
     R"({"variable":1,"serial_number":4548489,"unit":"mA","upper_limit":150,"lower_limit":-1,)"
     R"("damping":2141192200,"minimum_span":2,"classification":"not_classified","family":"none",)"
     R"("acquisition_period":0.1,"properties":[]})"},
    {95, "", effect::read, "", "0029 0028 0000", R"({"requests":41,"replies":40,"bursts":0})"},
    {103, "0 0.64 60", effect::write, "00 00005000 001D4C00", "00 00003E80 001D4C00",
     R"({"message":0,"period":0.5,"longest_period":60})"},
    {105, "0", effect::read, "00",
     "04 1F 000102FAFAFAFAFA 00 03 0009 00003E80 001D4C00 00 00 4B 7FA00000",
     R"({"control":"hart_ip","command_byte":31,"variables":[0,1,2,250,250,250,250,250],)"
     R"("message":0,"message_count":3,"command":9,"period":0.5,"longest_period":60,)"
     R"("trigger":"continuous","classification":"not_classified","unit":"kg/h","level":null,)"
     R"("eight_bit":false})"},
    {107, "0,1,2 0", effect::write, "000102FAFAFAFAFA 00", "000102FAFAFAFAFA 00",
     R"({"variables":[0,1,2,250,250,250,250,250],"message":0})"},
    {108, "3", effect::write, "03", "03", R"({"command":3,"eight_bit":false})"},

    // Worked out.
    {34, "2.5", effect::write, "40200000", "40000000", R"({"damping":2})"},
    {35, "241 -10 25", effect::write, "F1 C1200000 41C80000", "F1 C1200000 41C80000",
     R"({"unit":241,"upper":-10,"lower":25})"},
    {36, "", effect::action, "", "", "{}"},
    {37, "", effect::action, "", "", "{}"},
    {41, "", effect::action, "", "", "{}"},
    {42, "", effect::action, "", "", "{}"},
    {43, "", effect::action, "", "", "{}"},
    {45, "4.125", effect::action, "40840000", "40840000", R"({"measured":4.125})"},
    {46, "19.75", effect::action, "419E0000", "419E0000", R"({"measured":19.75})"},
    {47, "square_root", effect::write, "01", "01", R"({"transfer_function":"square_root"})"},
    {49, "0x123456", effect::write, "123456", "123456", R"({"serial_number":1193046})"},
    {51, "2 1", effect::write, "02 01", "02 01 03 FA", R"({"variables":[2,1,3,250]})"},
    {52, "3", effect::action, "03", "03", R"({"variable":3})"},
    {53, "2 degF", effect::write, "02 21", "02 21", R"({"variable":2,"unit":"degF"})"},
    {54, "2", effect::read, "02", "02 000103 0C 42C80000 C1200000 3F000000",
     R"({"variable":2,"serial_number":259,"unit":"kPa","upper_limit":100,"lower_limit":-10,)"
     R"("damping":0.5})"},
    {54, "2", effect::read, "02", "02 000103 0C 42C80000 C1200000 3F000000 40800000 41 05",
     R"({"variable":2,"serial_number":259,"unit":"kPa","upper_limit":100,"lower_limit":-10,)"
     R"("damping":0.5,"minimum_span":4,"classification":"pressure","family":"pressure"})"},
    {55, "1 8", effect::write, "01 41000000", "01 41000000", R"({"variable":1,"damping":8})"},
    {56, "3 66052", effect::write, "03 010204", "03 010204",
     R"({"variable":3,"serial_number":66052})"},
    {59, "12", effect::write, "0C", "0C", R"({"preambles":12})"},
    {71, "permanent", effect::write, "02", "02", R"({"mode":"permanent"})"},
    {72, "", effect::action, "", "", "{}"},
    {72, "on", effect::action, "01", "01", R"({"mode":"on"})"},
    {72, "off", effect::write, "00", "00", R"({"mode":"off"})"},
    {76, "", effect::read, "", "15", R"({"state":["locked","by_primary_master","by_gateway"]})"},
    // 13:45:30 is 49 530 s, and so 0x5E789200 in 1/32 ms.
    {89, "set 2026-12-17T13:45:30", effect::write, "01 110C7E 5E789200 0000", "01 110C7E 5E789200",
     R"({"mode":"set","time":"2026-12-17T13:45:30"})"},
    {89, "0 2026-12-17T13:45:30", effect::read, "00 110C7E 5E789200 0000", "00 110C7E 5E790F00",
     R"({"mode":"read_receive_time","time":"2026-12-17T13:45:31"})"},
    {90, "", effect::read, "", "110C7E 5E789200 02037D 001D4C00 01",
     R"({"time":"2026-12-17T13:45:30","last_set":"2025-03-02T00:01:00","state":["non_volatile"]})"},
    {103, "2 4 3600", effect::write, "02 0001F400 06DDD000", "02 0001F400 06DDD000",
     R"({"message":2,"period":4,"longest_period":3600})"},
    {104, "1 rising pressure kPa 25", effect::write, "01 02 41 0C 41C80000", "01 02 41 0C 41C80000",
     R"({"message":1,"trigger":"rising","classification":"pressure","unit":"kPa","level":25})"},
    {104, "2 continuous", effect::write, "02 00 00 FA 7FA00000", "02 00 00 FA 7FA00000",
     R"({"message":2,"trigger":"continuous","classification":"not_classified",)"
     R"("unit":"not_used","level":null})"},
    {105, "", effect::read, "", "01 21 02 03 04 FA",
     R"({"control":"on","command":33,"variables":[2,3,4,250]})"},
    {105, "2", effect::read, "02",
     "01 09 0405060708090A0B 02 03 0001F400 001D4C00 03 40 21 41C80000",
     R"({"control":"on","command":9,"variables":[4,5,6,7,8,9,10,11],"message":2,)"
     R"("message_count":3,"period":4,"longest_period":60,"trigger":"falling",)"
     R"("classification":"temperature","unit":"degF","level":25,"eight_bit":true})"},
    {106, "", effect::write, "", "", "{}"},
    {107, "3 1", effect::write, "03 01", "03 01", R"({"variables":[3,1]})"},
    {108, "515 1", effect::write, "0203 01", "0203 01",
     R"({"command":515,"message":1,"eight_bit":false})"},
    {108, "9 2 eight_bit=true", effect::write, "09 02", "09 02",
     R"({"command":9,"message":2,"eight_bit":true})"},
    {109, "on", effect::write, "01", "01", R"({"control":"on"})"},
    {109, "hart_ip 2", effect::write, "04 02", "04 02", R"({"control":"hart_ip","message":2})"},
    {110, "", effect::read, "", "0C 41C80000 20 C1200000",
     R"({"variables":[{"unit":"kPa","value":25},{"unit":"degC","value":-10}]})"},
});

TEST(CommonPractice, ListsEachCommandOnceAndInOrder) {
  std::vector<unsigned> numbers;
  std::set<std::string_view> names;
  for (const any_command& each : common_practice_commands()) {
    numbers.push_back(each.info.number);
    names.insert(each.info.name);
  }
  EXPECT_EQ(fmt::format("{}", fmt::join(numbers, " ")),
            "33 34 35 36 37 40 41 42 43 44 45 46 47 49 50 51 52 53 54 55 56 59 71 72 73 76 79 89 "
            "90 95 103 104 105 106 107 108 109 110");
  EXPECT_EQ(names.size(), 38U);
}

TEST(CommonPractice, EncodesRequestsAndDecodesReplies) {
  for (const exchange_fixture& row : exchanges) {
    SCOPED_TRACE(fmt::format("command {} {}", row.number, row.words));
    const any_command& described = numbered(row.number);
    const request sent = described.parse(typed(row.words));
    EXPECT_EQ(to_hex(sent.data), to_hex(from_hex(row.request)));
    EXPECT_EQ(sent.effect, row.effect);
    EXPECT_EQ(described.effect_of(from_hex(row.request)), row.effect);
    const decoded_fields received = described.decode_reply(from_hex(row.reply));
    EXPECT_EQ(to_json(received.fields), row.json);
    EXPECT_EQ(to_hex(received.surplus), "");
  }
}

TEST(CommonPractice, RefusesRequestsOutsideTheirLimits) {
  struct refusal {
    unsigned number;
    const char* words;
    errc code;
    const char* cause;
    unsigned revision = 7;
  };
  for (const refusal& row : std::to_array<refusal>({
           {33, "", errc::invalid_value, "codes"},
           {34, "-1", errc::value_too_small, "damping"},
           {35, "kPa 5 5", errc::invalid_value, "must differ"},
           {35, "kPa nan 5", errc::invalid_value, "upper"},
           {40, "-4", errc::value_too_small, "current"},
           {49, "0x1000000", errc::value_too_large, "serial_number"},
           {59, "4", errc::value_too_small, "preambles"},
           {59, "21", errc::value_too_large, "preambles"},
           {71, "4", errc::invalid_value, "mode"},
           {72, "off", errc::invalid_value, "HART 6", 6},
           {79, "0 fixed", errc::invalid_value, "a unit and a value"},
           {89, "set 2026-02-30T00:00:00", errc::invalid_value, "time"},
           {103, "0 1 3601", errc::value_too_large, "longest_period"},
           {103, "0 8 4", errc::invalid_value, "must not exceed"},
           {104, "0 window", errc::invalid_value, "needs a level"},
           {107, "0 1 2 3 4", errc::invalid_value, "more than four"},
           {108, "515", errc::invalid_value, "above 255"},
           {108, "515 0 true", errc::invalid_value, "above 255"},
           {105, "1", errc::invalid_value, "one burst message", 6},
           {108, "3 0", errc::invalid_value, "one burst message", 5},
           {109, "on 1", errc::invalid_value, "one burst message", 6},
       })) {
    SCOPED_TRACE(fmt::format("command {} {}", row.number, row.words));
    const auto parse = [&] { return numbered(row.number).parse(typed(row.words), row.revision); };
    EXPECT_TRUE(test::fails(parse, row.code, row.cause));
  }
}

TEST(CommonPractice, RejectsRepliesShorterThanTheirOldestForm) {
  for (const auto& row : std::to_array<std::pair<unsigned, const char*>>({
           {33, "00 27 407333"},
           {35, "4B 46BB8000 000000"},
           {50, ""},
           {54, "02 000103 0C 42C80000 C1200000 3F0000"},
           {105, "01 21 02 03 04"},
           {105, "04 1F 000102FAFAFAFAFA 00 03 0009 00003E80 001D4C00 00 00 4B 7FA000"},
           {108, ""},
           {110, "0C 41C800"},
       })) {
    const auto read = [&row] { return numbered(row.first).decode_reply(from_hex(row.second)); };
    EXPECT_TRUE(test::fails(read, errc::malformed_reply)) << row.first;
  }
}

TEST(SimulateVariable, FixingIsAnActionAndReleasingAWrite) {
  // Both requests were recorded.
  const auto fixing = decode<simulate_variable>(from_hex("00 01 4B 42C80000 C0"));
  EXPECT_EQ(fixing.mode, simulation_mode::fixed);
  EXPECT_EQ(fixing.value, 100.0F);
  EXPECT_EQ(to_hex(make_request(fixing).data), "00014B42C80000C0");
  EXPECT_EQ(make_request(fixing).effect, effect::action);

  const request releasing = numbered(79).parse(typed("0 normal status.quality=bad"));
  EXPECT_EQ(to_hex(releasing.data), "0000FA7FA0000000");
  EXPECT_EQ(releasing.effect, effect::write);
}

TEST(FindDevice, AnswersWithAnIdentity) {
  const auto found = decode<find_device::reply>(from_hex("FE 5C C8 05 05 01 02 18 00 123456"));
  EXPECT_EQ(found.device_id, 0x123456U);
  EXPECT_EQ(make_request(find_device{}).effect, effect::read);
}

TEST(BurstSettings, TellWhichFormOfCommand108TheDeviceTakes) {
  const auto choose_command_3 = [](const char* settings) {
    const auto held = decode<burst_settings>(from_hex(settings));
    return to_hex(encode(write_burst_command{3, held.schedule->message, held.eight_bit}));
  };
  EXPECT_EQ(choose_command_3("00 1F 00FAFAFAFAFAFAFA 02 03 0009 00003E80 001D4C00 0000FA 7FA00000"),
            "000302");
  EXPECT_EQ(choose_command_3("00 09 00FAFAFAFAFAFAFA 02 03 00003E80 001D4C00 0000FA 7FA00000"),
            "0302");
}

}  // namespace
}  // namespace hart
