#include <hart/plant/lines.hpp>
#include <hart/plant/mqtt.hpp>
#include <hart/plant/restore.hpp>

#include "support/errors.hpp"

namespace hart::test {
namespace {

const plant::origin tank{"tank, east", "sim:generic", "0", "generic"};
constexpr std::chrono::system_clock::time_point first_noon{std::chrono::hours{12}};

TEST(MonitorLines, AChangeIsOneLineOfJsonOrCsv) {
  const plant::change noticed{plant::change_kind::alarm, "none", "gas"};
  EXPECT_EQ(to_json_line(tank, noticed, first_noon),
            R"({"time":"1970-01-01T12:00:00.000Z","type":"event","loop":"tank, east",)"
            R"("link":"sim:generic","target":"0","device":"generic","change":"alarm",)"
            R"("before":"none","after":"gas"})");
  EXPECT_EQ(
      to_csv_rows(tank, noticed, first_noon),
      "1970-01-01T12:00:00.000Z,event,\"tank, east\",sim:generic,0,generic,alarm,gas,,,,,none\r\n");
}

TEST(MonitorLines, ALostDeviceHasUnknownAlarmsAndComesBeforeATroubledOne) {
  const plant::sample lost{.failure = error{errc::no_reply, "silent"}};
  EXPECT_TRUE(to_csv_rows(tank, lost, first_noon).ends_with(",unknown,silent\r\n"));
  const plant::sample worn{.status = {{{"worn", health::maintenance_required}}}};
  const plant::sample gas{.status = {{}, {{"gas"}}, true}};
  EXPECT_EQ(fmt::format("{} {} {} {}", urgency_of(gas), urgency_of(lost), urgency_of(worn),
                        plant::urgency_of({})),
            "alarm blind troubled calm");
}

TEST(RestorePlan, AsAValueItsObjectionIsAWarning) {
  const plant::restore_plan plan{.not_checked = {{"tag", "refused"}}, .objection = "gas."};
  EXPECT_EQ(to_json(to_value(plan)),
            R"({"changes":[],"left_alone":[],"not_checked":[{"setting":"tag","reason":"refused"}],)"
            R"("warnings":["This needs --during-alarm: gas."],"needs_during_alarm":true})");
}

TEST(Mqtt, ABadUrlIsRefusedBeforeAnyConnection) {
  for (const auto& [url, cause] : {std::pair{"127.0.0.1", "the scheme is missing"},
                                   {"mqtt://me:secret@127.0.0.1", "HART_MQTT_PASSWORD"},
                                   {"mqtt://127.0.0.1/site/#", "the prefix cannot hold"}}) {
    EXPECT_TRUE(fails([typed = url] { plant::mqtt_publisher{typed}; }, errc::invalid_value, cause));
  }
}

}  // namespace
}  // namespace hart::test
