#include "detector_rig.hpp"

namespace hart::test {
namespace {

TEST(Read, ScalesByTheGasAndKeepsTheSign) {
  opir_rig bench;
  bench.instrument.set_gas(30, 106);
  EXPECT_EQ(to_string(bench.target.read().at(0)), "gas 1.5 LEL·m");
  EXPECT_EQ(to_string(bench.target.read().at(1)), "gas_ppm 75000 ppm·m");
  bench.instrument.content(0x8D) = 115;
  bench.instrument.set_gas(-9, 0);
  EXPECT_EQ(to_string(bench.target.read().at(0)), "gas -0.09 LEL·m");
  bench.instrument.content(0x8D) = 7;
  EXPECT_EQ(to_json(bench.target.read().at(0).value), "null");
}

TEST(Read, ABlockedBeamIsBadEvenBeforeItIsAFault) {
  opir_rig bench;
  bench.instrument.content(0x2E) = 1;
  bench.instrument.set_faults({0x0004});
  EXPECT_EQ(bench.target.read().at(0).quality, variable_quality::bad);
  EXPECT_EQ(bench.target.status().conditions.at(0).name, "beam_block_pending");
  pass_time(bench, 1min);
  EXPECT_EQ(bench.target.status().category(), health::failure);
}

TEST(Status, NamesEveryFault) {
  using enum health;
  const auto expected =
      std::to_array<std::pair<const char*, health>>({{"partial_beam_block", out_of_specification},
                                                     {"dirty_lens", maintenance_required},
                                                     {"beam_block", failure},
                                                     {"high_ir", failure},
                                                     {"wire_short", failure},
                                                     {"low_supply_voltage", failure},
                                                     {"calibration", failure},
                                                     {"zero", failure},
                                                     {"gas_left", failure},
                                                     {"over_temperature", out_of_specification},
                                                     {"transmitter", failure},
                                                     {"heater", failure},
                                                     {"setup_menu", failure},
                                                     {"miscellaneous", failure},
                                                     {"excess_drift", failure},
                                                     {"memory_checksum", failure}});
  opir_rig bench;
  for (std::size_t bit = 0; bit < expected.size(); ++bit) {
    bench.instrument.set_faults({static_cast<std::uint16_t>(1U << bit)});
    const status_report report = bench.target.status();
    EXPECT_EQ(report.conditions.at(0).name, expected[bit].first);
    EXPECT_EQ(report.category(), expected[bit].second) << bit;
  }
}

TEST(Status, AnyModeButRunIsAFunctionCheck) {
  for (const auto& [bits, name] :
       std::to_array<std::pair<std::uint16_t, const char*>>({{0x0004, "zero_mode"},
                                                             {0x0040, "start_up"},
                                                             {0x0100, "align_mode"},
                                                             {0x0200, "gas_check_mode"},
                                                             {0x0009, "undocumented_mode"},
                                                             {0, "undocumented_mode"}})) {
    opir_rig bench;
    bench.target.execute(opir::write_mode{{opir::operating_mode::run}});
    bench.instrument.content(0x01) = bits;
    const status_report report = bench.target.status();
    EXPECT_EQ(report.conditions.at(0).name, name);
    EXPECT_EQ(report.category(), health::function_check);
  }
}

TEST(Status, DerivesAlarmsFromTheLevels) {
  opir_rig bench;
  const auto alarms_at = [&](int lel, int ppm) {
    bench.instrument.set_gas(lel, ppm);
    const status_report report = bench.target.status();
    EXPECT_EQ(report.category(), health::good);
    EXPECT_EQ(report.conditions.at(0).name, "latched_state_unknown");
    std::string names;
    for (const process_alarm& alarm : report.alarms) names += alarm.name + ' ';
    return names;
  };
  EXPECT_EQ(alarms_at(-9, -9), "");
  EXPECT_EQ(alarms_at(29, 49), "");
  EXPECT_EQ(alarms_at(2, 50), "ppm_warning ");
  EXPECT_EQ(alarms_at(30, 0), "lel_warning ");
  EXPECT_EQ(alarms_at(60, 106), "lel_alarm lel_warning ppm_warning ");
  bench.instrument.content(0x1A) = 90;
  EXPECT_EQ(alarms_at(2, 89), "");
  EXPECT_EQ(alarms_at(2, 90), "ppm_warning ");
}

TEST(Events, ComeFromAllFiveLogsOverAReadOnlyLink) {
  using log = sim::ultima_opir5_device::log;
  virtual_clock clock;
  sim::modbus_bus bus{clock};
  auto& detector = bus.add<sim::ultima_opir5_device>();
  for (int age = 30; age > 18; --age) detector.log_event(log::warning, 0, age * 1h);
  detector.log_event(log::calibration, 1, 4h);
  detector.log_event(log::maintenance, 0, 3h);
  detector.log_event(log::fault, 0x0020, 2h);
  detector.log_event(log::alarm, 0, 1h);
  auto link = sim::connect(clock, bus, "", {.plugins = all_plugins(), .read_only = true});
  const auto events = link.identify().events();
  ASSERT_EQ(events.size(), 14U);
  EXPECT_EQ(fmt::format("{}", *events[0].time), "2026-03-02T08:00:00");
  EXPECT_EQ(events[0].log, "alarm");
  EXPECT_EQ(events[1].description, "The supply voltage is low (F6)");
  EXPECT_EQ(events[2].description, "Gas check");
  EXPECT_EQ(to_json(events[3].details), R"({"kind":"zero"})");
  EXPECT_EQ(events[13].run_time, 1972h);
}

}  // namespace
}  // namespace hart::test
