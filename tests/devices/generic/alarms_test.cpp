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

// A device without a plugin, whose range is 0 to 100.
struct stranger : sim::generic_device {
  explicit stranger(sim::generic_options options) : generic_device{std::move(options)} {}

  std::optional<reply> answer(const sim::received_request& asked, time_point now) override {
    if (asked.command == 48 && withholds_status) return reply{48, *withholds_status, 0x10};
    if (asked.command == 9 && fails_at_values) set_malfunction(true);
    return generic_device::answer(asked, now);
  }

  [[nodiscard]] bytes additional_status() const override {
    // A test current is a function check too.
    return from_hex(under_test || fixed_current() ? "000000000000 20 00 00"
                                                  : "000000000000 00 00 00");
  }

  std::optional<std::uint8_t> withholds_status;  ///< The code of a reply to 48 that has no data.
  bool under_test = false;
  bool fails_at_values = false;
};

sim::generic_options measuring(unit measured) {
  sim::generic_options options;
  options.variables = {{.unit = measured, .value = 5, .upper_limit = 200}};
  return options;
}

void expect_only_a_detector_to_bar_a_loop_test(rig<stranger>& bench, unit measured) {
  EXPECT_EQ(bench.run(loop_test{{4}}).error().code(),
            measured == unit::percent_lel ? errc::procedure_failed : errc{});
}

TEST(UnknownDevice, HasUnknownAlarmsIfItAnnouncesAStatusThatItDoesNotGive) {
  for (const unit measured : {unit::percent_lel, unit::kilopascals}) {
    for (const auto code : std::to_array<std::uint8_t>({0, 64})) {
      rig<stranger> bench{measuring(measured)};
      bench.instrument.withholds_status = code;
      EXPECT_EQ(bench.target.status().alarm_names(), "unknown");
      expect_only_a_detector_to_bar_a_loop_test(bench, measured);
    }
  }
}

TEST(UnknownDevice, AFunctionCheckMasksADetectorAndMakesValuesPoor) {
  for (const unit measured : {unit::percent_lel, unit::kilopascals}) {
    rig<stranger> bench{measuring(measured)};
    EXPECT_STREQ(bench.run(loop_test{{4, 12}}).error().what(), "") << "its own test is no reason";
    bench.instrument.under_test = true;
    EXPECT_EQ(bench.target.status().alarms_incomplete, measured == unit::percent_lel);
    EXPECT_EQ(bench.target.read().at(0).quality, variable_quality::poor);
    expect_only_a_detector_to_bar_a_loop_test(bench, measured);
  }
}

TEST(UnknownDevice, GasOffTheScaleIsNotHiddenBehindATestCurrent) {
  for (const unit measured : {unit::percent_lel, unit::percent}) {
    rig<stranger> bench{measuring(measured)};
    bench.instrument.set_variable(0, 150);
    EXPECT_EQ(bench.target.status().alarms_incomplete, measured == unit::percent_lel);
    expect_only_a_detector_to_bar_a_loop_test(bench, measured);
  }
}

TEST(UnknownDevice, AMalfunctionThatComesWithTheValuesLeavesTheAlarmsUnknown) {
  rig<stranger> bench{measuring(unit::percent_lel)};
  bench.instrument.fails_at_values = true;
  const observation seen = bench.target.run([](session& device) { return device.observe(); });
  EXPECT_EQ(seen.status.category(), health::failure);
  EXPECT_EQ(seen.status.alarm_names(), "unknown");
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
