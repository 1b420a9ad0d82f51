#include <hart/analysis/replies.hpp>
#include <hart/model/help.hpp>

#include "analysis/inputs.hpp"

namespace hart::test {
namespace {

TEST(PreparedCall, AValueChoosesTheWriteOfARegister) {
  const plugin& detector = *instruments().named("ultima-opir-5");
  EXPECT_EQ(prepare_call(detector, "9", {}).sent.effect, effect::read);
  const prepared_call write = prepare_call(detector, "9", {{"7"}});
  EXPECT_EQ(write.command.value().info.name, "write_channel_1_address");
  EXPECT_EQ(to_json(write.values), R"({"address":7})");
  EXPECT_TRUE(
      fails([&] { prepare_call(detector, "4", {{"7"}}); }, errc::invalid_value, "read-only"));
}

TEST(PreparedCall, ItsResultHasTheCommandsOwnWords) {
  const prepared_call call = prepare_call(*instruments().named("generic"), "34", {{"2"}});
  EXPECT_EQ(to_hex(call.sent.data), "40000000");
  const call_result answer{call.values, {.response_code = 8, .device_status = 0x40}};
  EXPECT_EQ(to_json(analysis::explain_result(call, answer, {})),
            R"({"command":34,"name":"write_damping","response_code":8,)"
            R"("response":"set to the nearest possible value",)"
            R"("device_status":["configuration_changed"],"fields":{"damping":2},)"
            R"("request":{"damping":2}})");
  EXPECT_EQ(member(to_value(call.command.value()), "responses"),
            R"([{"code":8,"meaning":"set to the nearest possible value"}])");
}

TEST(RawRequest, IsAnActionUnlessItIsKnownToBeLess) {
  const auto effect_on = [](std::string_view device, std::uint16_t number) {
    const plugin& owner = *instruments().named(device);
    return prepare_raw(owner, analysis::raw_request(owner.model.protocol, number, {})).sent.effect;
  };
  EXPECT_EQ(effect_on("generic", 1), effect::read);
  EXPECT_EQ(effect_on("generic", 200), effect::action);
  EXPECT_EQ(effect_on("ultima-opir-5", 3), effect::read);
  // Register 6 can only be read, but function 6 writes.
  EXPECT_EQ(effect_on("ultima-opir-5", 6), effect::action);
  EXPECT_TRUE(fails([&] { effect_on("ultima-opir-5", 0x83); }, errc::invalid_value, "1 to 127"));
  EXPECT_THROW(analysis::raw_request(protocol::hart, 1, bytes(256)), error);
}

TEST(RawReply, HidesAPasswordThatOnlyTheDevicesOwnPluginKnowsOf) {
  const prepared_call unlock = prepare_raw(*instruments().named("generic"), {137});
  const auto data_from = [&](std::string_view device) {
    const device_identity found{instruments().named(device)->model.type};
    return member(analysis::explain_reply(unlock, {137, 0, 0, {0x31}}, found, instruments()).record,
                  "data");
  };
  EXPECT_EQ(data_from("generic"), R"("31")");
  EXPECT_EQ(data_from("xgardiq"), "null");
}

TEST(RawReply, ARefusalIsAnErrorButAWarningIsNot) {
  const prepared_call call{{200}};
  EXPECT_FALSE(analysis::explain_reply(call, {200, 8}, {}, registry{}).refusal);
  EXPECT_TRUE(is_error(analysis::explain_reply(call, {200, 64}, {}, registry{}).refusal.value(),
                       errc::refused, "command 200 with code 64"));
  EXPECT_TRUE(is_error(analysis::explain_reply(request{3}, {3, 2}, {7}).refusal.value(),
                       errc::refused, "unit 7 refused function 3 with exception 2"));
}

}  // namespace
}  // namespace hart::test
