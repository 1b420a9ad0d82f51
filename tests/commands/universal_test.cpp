#include <hart/commands/generic.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>

#include "support/errors.hpp"

namespace hart {
namespace {

using test::fails;

struct fixture {
  const char* name;
  unsigned revision;
  std::vector<std::string> typed;
  const char* request;
  const char* reply;
  const char* json;
};

// Quoted from real transmitters, or worked out from the layouts with a new value in each field.
std::vector<fixture> fixtures() {
  return {
      // H14: a HART 5 device that sends the 17 bytes of HART 6.
      {"0",
       0,
       {},
       "",
       "FE2A0B0505030638003FCC78050C026900",
       R"({"device_type":10763,"request_preambles":5,"hart_revision":5,"device_revision":3,"software_revision":6,)"
       R"("hardware_revision":7,"signalling":"bell_202_current","flags":[],"device_id":4181112})"},
      {"1", 5, {}, "", "0A BCC93850", R"({"unit":"kg/cm2","value":-0.024562985})"},
      {"2", 7, {}, "", "7FA00000 41C80000", R"({"loop_current":null,"percent_of_range":25})"},
      {"3",
       5,
       {},
       "",
       "41400000 A1 41480000 F0 3F800000",
       R"({"loop_current":12,"pv":{"unit":"%LEL","value":12.5},"sv":{"unit":240,"value":1}})"},
      {"6", 5, {"15"}, "0F", "0F", R"({"address":15})"},
      {"6", 7, {"63", "off"}, "3F00", "3F00", R"({"address":63,"loop_current_enabled":false})"},
      {"7", 7, {}, "", "0501", R"({"address":5,"loop_current_enabled":true})"},
      {"8",
       7,
       {},
       "",
       "414000FA",
       R"({"pv":"pressure","sv":"temperature","tv":"not_classified","qv":"not_used"})"},
      {"9",
       7,
       {"2"},
       "02",
       "01 02 40 20 42020000 69 00007D00",
       R"({"extended_status":["maintenance_required"],"slots":[{"code":2,"classification":"temperature","unit":"degC",)"
       R"("value":32.5,"status":{"quality":"poor","limit":"high","more_status":true,"family_bits":1}}],"time_stamp":"00:00:01"})"},
      // H4: the last character and the last byte count too.
      {"12",
       7,
       {},
       "",
       "00108310518720928B30D38FBE086D8E49669E8A6AAECB6E",
       R"j({"message":"@ABCDEFGHIJKLMNO/ !-#$%&'()*+,-."})j"},
      {"16", 5, {}, "", "010203", R"({"assembly_number":66051})"},
      {"14",
       5,
       {},
       "",
       "09FA78 04 459F9DF6 C59F9DF6 41CC4F4F",
       R"({"serial_number":653944,"unit":"mmH2O","upper_limit":5107.745,"lower_limit":-5107.745,"minimum_span":25.538725})"},
      // H31: a HART 7 device with the 17 bytes of HART 5.
      {"15",
       7,
       {},
       "",
       "01 00 20 44548000 C3480000 00000000 01 FA",
       R"({"alarm":"low","transfer_function":"linear","unit":"degC","upper_range":850,"lower_range":-200,"damping":0,)"
       R"("write_protection":"on","distributor":250})"},
      {"18",
       5,
       {"LT100", "MEDIDOR DE NIVEL", "1981-03-08"},
       "314C70C20820 34510910F4A010580E25614C 080351",
       "314C70C20820 34510910F4A010580E25614C 080351",
       R"({"tag":"LT100","descriptor":"MEDIDOR DE NIVEL","date":"1981-03-08"})"},
      {"19", 5, {"66051"}, "010203", "010203", R"({"assembly_number":66051})"},
      {"22",
       7,
       {"S\xC3\xBC"
        "d"},
       "53FC6400 00000000 00000000 00000000 00000000 00000000 00000000 00000000",
       "53FC6400 00000000 00000000 00000000 00000000 00000000 00000000 00000000",
       "{\"long_tag\":\"S\xC3\xBC"
       "d\"}"},
      {"38", 5, {}, "", "", "{}"},
      {"38", 7, {"258"}, "0102", "0102", R"({"change_counter":258})"},
      {"48",
       5,
       {},
       "",
       "010203040506 08 00 01",
       R"({"device_specific":"010203040506","more":"080001"})"},
      {"48",
       7,
       {"0102"},
       "0102",
       "010203040506 08 00 01",
       R"({"device_specific":"010203040506","extended_status":["failure"],)"
       R"("operating_mode":0,"status_0":["variable_simulated"],"more":""})"},
  };
}

TEST(UniversalCommands, MatchTheirFixtures) {
  const plugin generic = generic_plugin();
  for (const fixture& each : fixtures()) {
    SCOPED_TRACE(each.name);
    const any_command& known = generic.command_named(each.name);
    EXPECT_EQ(known.parse({each.typed}, each.revision).data, from_hex(each.request));
    EXPECT_EQ(to_json(known.decode_reply(from_hex(each.reply), each.revision).fields), each.json);
  }
}

TEST(UniversalCommands, LimitsFollowTheRevision) {
  EXPECT_TRUE(
      fails([] { encode(write_polling_address{16}, 5); }, errc::value_too_large, "0 to 15"));
  EXPECT_TRUE(
      fails([] { encode(write_polling_address{64}, 7); }, errc::value_too_large, "0 to 63"));
  EXPECT_TRUE(fails([] { encode(read_device_variables{{0, 1, 2, 3, 4}}, 6); }, errc::invalid_value,
                    "at most 4"));
}

TEST(UniversalCommands, AcknowledgingStatusIsNoMereRead) {
  EXPECT_EQ(make_request(read_additional_status{}).effect, effect::read);
  EXPECT_EQ(make_request(read_additional_status{{1}}).effect, effect::write);
}

TEST(ResponseCodes, ErrorsAreToldFromWarningsH2) {
  for (std::uint8_t code = 0; code < 128; ++code) {
    const auto within = [code](int first, int last) { return code >= first && code <= last; };
    EXPECT_EQ(is_refusal(code),
              within(1, 7) || within(9, 13) || within(15, 23) || within(28, 29) || within(32, 95))
        << int{code};
  }
}

TEST(GenericPlugin, HasEveryStandardCommand) {
  EXPECT_EQ(generic_plugin().commands.size(), 22U + 38 + 4);
}

TEST(Registry, RefusesAPluginForAnotherPluginsDevice) {
  plugin first = generic_plugin();
  plugin second = first;
  registry plugins;
  plugins.add(first);
  first.model = {"first", 0xDF80};
  second.model = {"second", 0xDF96};
  plugins.add(first).add(second);
  EXPECT_EQ(plugins.bind(0xDF96, "")->model.name, "second");
  EXPECT_EQ(plugins.bind(0x1234, "")->model.name, "generic");
  EXPECT_EQ(plugins.bind(0x1234, "first")->model.name, "first");
  EXPECT_TRUE(fails([&] { (void)plugins.bind(0xDF96, "first"); }, errc::wrong_device, "second"));
  EXPECT_TRUE(
      fails([&] { (void)plugins.named("third"); }, errc::unknown_name, "generic, first, second"));
}

}  // namespace
}  // namespace hart
