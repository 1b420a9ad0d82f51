#include "detector_rig.hpp"

namespace hart::test {
namespace {

using opir::operating_mode;

TEST(Zero, RemovesTheOffset) {
  opir_rig bench;
  bench.instrument.set_gas(-3, 4);
  EXPECT_EQ(to_json(to_value(bench.run(opir::zero{}).value())),
            R"({"before":{"lel":-3,"ppm":4},"after":{"lel":0,"ppm":0},"signal":92})");
}

TEST(Zero, HidesNoGasUnlessSomeoneSaysThatThereIsNone) {
  opir_rig bench;
  unsigned writes = 0;
  count_writes(bench, writes);
  bench.instrument.set_gas(0, 12);
  EXPECT_TRUE(is_error(bench.run(opir::zero{}).error(), errc::invalid_value, "path_clear"));
  EXPECT_TRUE(is_error(bench.run(opir::align{}).error(), errc::invalid_value, "path_clear"));
  EXPECT_EQ(writes, 0U);
  EXPECT_EQ(bench.run(opir::zero{{true}}).value().before.ppm, 12);
  bench.instrument.set_gas(0, 30);
  bench.staff.on_perform = [](const std::string&) {};
  EXPECT_EQ(bench.run(opir::zero{}).value().after.ppm, 0);
}

TEST(Zero, FailsOnABlockedBeam) {
  opir_rig bench;
  bench.instrument.set_faults({0x0004});
  EXPECT_TRUE(is_error(bench.run(opir::zero{}).error(), errc::procedure_failed, "(F8)"));
}

TEST(Align, ReportsTheSignalAndLetsItsZeroFinish) {
  opir_rig bench;
  bench.staff.on_report = [&](const std::string& words) {
    if (words == "Zeroing") bench.link.interrupt();
  };
  EXPECT_EQ(bench.run(opir::align{}).error().code(), errc::cancelled);
  EXPECT_NE(std::ranges::count(bench.staff.reports, "Signal 92 %"), 0);
  EXPECT_EQ(bench.instrument.mode(), operating_mode::run);
  EXPECT_EQ(bench.instrument.content(0xDF), 1);
}

TEST(GasCheck, GivesTheSteadyResponse) {
  opir_rig bench;
  bench.instrument.attend_with_gas();
  EXPECT_EQ(bench.run(opir::gas_check{}).value().lel, 40);
}

TEST(GasCheck, StartsNeitherInGasNorInAnotherMode) {
  opir_rig bench;
  bench.instrument.set_gas(20, 0);
  EXPECT_TRUE(
      is_error(bench.run(opir::gas_check{}).error(), errc::procedure_failed, "left enabled"));
  bench.target.execute(opir::write_mode{{operating_mode::gas_check}});
  EXPECT_TRUE(is_error(bench.run(opir::gas_check{}).error(), errc::procedure_failed,
                       "nothing was changed"));
  EXPECT_EQ(bench.instrument.mode(), operating_mode::gas_check);
}

TEST(GasCheck, ReturnsToRunIfNoGasComes) {
  opir_rig bench;
  EXPECT_TRUE(is_error(bench.run(opir::gas_check{}, 20s).error(), errc::procedure_failed, "20 s"));
  EXPECT_EQ(bench.instrument.mode(), operating_mode::run);
}

TEST(GasCheck, SaysSoIfGasKeepsTheDetectorFromRunMode) {
  opir_rig bench;
  bench.staff.on_report = [&](const std::string&) { bench.instrument.set_gas(70, 106); };
  const error ended = bench.run(opir::gas_check{}).error();
  EXPECT_TRUE(is_error(ended, errc::not_restored, "still in mode gas_check"));
  EXPECT_TRUE(is_error(ended, errc::not_restored, "lel_alarm"));
  EXPECT_EQ(bench.instrument.relays(), (std::array<bool, 3>{}));
}

TEST(GasCheck, LetsGasThatDoesNotClearReachTheRelays) {
  opir_rig bench;
  const time_point start = bench.clock.now();
  bench.staff.on_report = [&](const std::string&) { bench.instrument.set_gas(2, 80); };
  EXPECT_TRUE(
      is_error(bench.run(opir::gas_check{}).error(), errc::procedure_failed, "ppm_warning"));
  EXPECT_GT(bench.clock.now(), start + 3min);
  EXPECT_TRUE(bench.instrument.signals_alarm());
}

TEST(GasCheck, TakesNoBlindnessForAClearPathAndThenLetsThePlantSeeIt) {
  for (const auto fault : std::to_array<std::uint16_t>({0x0004, 0x0400})) {
    opir_rig bench;
    const time_point start = bench.clock.now();
    bench.staff.on_report = [&](const std::string&) { bench.instrument.set_faults({fault}); };
    EXPECT_TRUE(
        is_error(bench.run(opir::gas_check{}).error(), errc::procedure_failed, "cannot see"));
    EXPECT_GT(bench.clock.now(), start + 3min);
    EXPECT_EQ(bench.instrument.mode(), operating_mode::run);
    EXPECT_EQ(bench.instrument.content(0x00), 0) << "the output shows no fault";
  }
}

TEST(GasCheck, EndsInRunModeAfterAnExceptionThatIsNoRefusal) {
  for (const auto exception : std::to_array<std::uint8_t>({4, 5})) {
    modbus_rig<excepting_detector> bench;
    bench.instrument.exception = exception;
    bench.instrument.attend_with_gas();
    EXPECT_EQ(bench.run(opir::gas_check{}).value().lel, 40);
    EXPECT_EQ(bench.instrument.mode(), operating_mode::run);
  }
}

TEST(SetClock, WritesInAscendingOrder) {
  opir_rig bench;
  const date_time wanted{std::chrono::year{2031} / 7 / 31, {23h + 5min}};
  EXPECT_LE(std::chrono::abs(bench.run(opir::set_clock{wanted}).value().after - wanted), 1s);
  EXPECT_EQ(bench.instrument.content(0xB3), 0x1F07);
  EXPECT_FALSE(bench.target.execute(opir::read_power_cycled{}).power_cycled);
}

template <class Procedure>
void expect_run_mode_whatever_happens() {
  disturb_every_step<sim::ultima_opir5_device>(
      Procedure{}, [](opir_rig& bench) { bench.instrument.attend_with_gas(); },
      [](opir_rig& bench, const auto& outcome) {
        EXPECT_EQ(bench.instrument.mode(), operating_mode::run) << outcome.error().what();
        EXPECT_EQ(bench.instrument.content(0xBF), 0) << "a warning was raised";
        EXPECT_LE(bench.instrument.content(0xDF) + bench.instrument.content(0xD7), 1)
            << "it ran twice";
      });
}

TEST(Zero, EndsInRunModeWhateverHappens) { expect_run_mode_whatever_happens<opir::zero>(); }
TEST(Align, EndsInRunModeWhateverHappens) { expect_run_mode_whatever_happens<opir::align>(); }
TEST(GasCheck, EndsInRunModeWhateverHappens) {
  expect_run_mode_whatever_happens<opir::gas_check>();
}

}  // namespace
}  // namespace hart::test
