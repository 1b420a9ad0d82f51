#include <hart/commands/procedures.hpp>
#include <hart/sim/excalibur_7000.hpp>
#include <hart/sim/fl4000h.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/observer_i.hpp>
#include <hart/sim/xgardiq.hpp>

#include "commands/known_instruments.hpp"
#include "support/procedure_rig.hpp"
#include "support/refusing.hpp"

#include <gmock/gmock.h>

namespace hart::test {
namespace {

template <class Device>
bool alarms_incomplete_without(std::uint16_t command) {
  rig<refusing<Device>> bench;
  EXPECT_FALSE(bench.target.status().alarms_incomplete);
  bench.instrument.refused = {command};
  return bench.target.status().alarms_incomplete;
}

TEST(Alarms, AreIncompleteWithoutTheReplyThatShowsThem) {
  EXPECT_TRUE(alarms_incomplete_without<sim::generic_device>(48));
  EXPECT_TRUE(alarms_incomplete_without<sim::excalibur_7000_device>(48));
  EXPECT_TRUE(alarms_incomplete_without<sim::observer_i_device>(163));
  EXPECT_TRUE(alarms_incomplete_without<sim::xgardiq_device>(156));
  EXPECT_TRUE(alarms_incomplete_without<sim::fl4000h_device>(167));
  // The FL4000H shows a flame in its mode alone.
  EXPECT_FALSE(alarms_incomplete_without<sim::fl4000h_device>(48));
}

TEST(Alarms, TheStandardAlertIsAnAlarmAndNoCondition) {
  rig<sim::generic_device> bench;
  bench.instrument.set_additional_status(from_hex("00 00 00 00 00 00 02 00 00"));
  const status_report report = bench.target.status();
  ASSERT_EQ(report.alarms.size(), 1U);
  EXPECT_EQ(report.alarms.front().name, "variable_alert");
  EXPECT_EQ(std::ranges::count(report.conditions, "variable_alert", &condition::name), 0);
  EXPECT_EQ(report.category(), health::good);
}

TEST(Alarms, AreIncompleteWhileTheMakersBitsAreSet) {
  rig<sim::generic_device> bench;
  bench.instrument.set_additional_status(from_hex("04 00 00 00 00 00 00 00 00"));
  EXPECT_THAT(to_string(bench.target.status()), testing::EndsWith("; alarms unknown"));
  EXPECT_TRUE(bench.run(loop_test{{4}}).has_value()) << "a pressure transmitter is no detector";
}

TEST(KnownInstruments, AreTheHartPluginsOfTheLibrary) {
  std::map<std::uint16_t, std::string_view> listed;
  for (const detail::known_instrument& each : detail::known_instruments) {
    listed[each.type] = each.plugin;
    std::string module{each.plugin};
    std::ranges::replace(module, '-', '_');
    EXPECT_EQ(each.module, module);
  }
  std::map<std::uint16_t, std::string_view> built;
  const registry plugins = all_plugins();
  for (const auto& each : plugins.all()) {
    if (each->model.protocol == protocol::hart && each->model.type != 0) {
      built[each->model.type] = each->model.name;
    }
  }
  EXPECT_EQ(listed, built);
}

void expect_plugin_to_be_missed(const detail::known_instrument& known, bool forced) {
  SCOPED_TRACE(fmt::format("{}, forced: {}", known.plugin, forced));
  virtual_clock clock;
  sim::loop wire = sim::make_loop(clock, {std::string{known.plugin}});
  master_options options;
  if (forced) options.plugins = all_plugins();
  client link = connect(clock, wire, "", options);
  const device plain = link.identify(polling_address{0}, forced ? "generic" : "");
  const std::string cure = fmt::format("hart::{}::make_plugin()", known.module);

  const status_report report = plain.status();
  EXPECT_TRUE(report.alarms_incomplete);
  EXPECT_THAT(report.conditions,
              testing::Contains(testing::Field(&condition::description, testing::HasSubstr(cure))));
  scripted_attendant staff{clock};
  const auto outcome = plain.try_perform(loop_test{{4}}, staff);
  if (known.detects_gas_or_flame) {
    EXPECT_TRUE(is_error(outcome.error(), errc::procedure_failed, cure));
  } else {
    EXPECT_TRUE(outcome.has_value()) << outcome.error().what();
    EXPECT_THAT(staff.reports, testing::Contains(testing::HasSubstr(cure)));
  }
}

TEST(KnownInstruments, WithoutTheirPluginHaveUnknownAlarmsAndSayHowToAddIt) {
  for (const detail::known_instrument& each : detail::known_instruments) {
    for (const bool forced : {false, true}) expect_plugin_to_be_missed(each, forced);
  }
}

}  // namespace
}  // namespace hart::test
