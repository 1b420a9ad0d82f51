#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {
namespace {

// Gives this reply to command 48, and a status byte that tells nothing.
struct fixed_status : sim::excalibur_7000_device {
  fixed_status(const char* data, std::uint8_t code) {
    on_raw(48, effect::read, [data, code](byte_view) {
      if (code != 0) refuse(code);
      return from_hex(data);
    });
  }
  [[nodiscard]] flags<device_status> status_byte(flags<device_status> /*generic*/) const override {
    return {};
  }
};

std::string status_with(const char* data, std::uint8_t code = 0) {
  return to_string(rig<fixed_status>{data, code}.target.status());
}

std::string values_of(const device& target) {
  return fmt::to_string(fmt::join(target.read(), "; "));
}

TEST(Status, NamesEveryBit) {
  const auto expected = std::to_array<std::pair<const char*, const char*>>({
      {"00 00", "good"},
      {"10 00", "failure (pfm_failure)"},
      {"08 00", "failure (calibration_failure)"},
      {"00 01", "good; alarm: process_1"},
      {"00 02", "good; alarm: process_2"},
      {"00 04", "good; alarm: process_3"},
      {"00 08", "good; alarm: process_4"},
      {"00 10", "good; alarm: setpoint_1"},
      {"00 20", "good; alarm: setpoint_2"},
      {"00 40", "good; alarm: output_1"},
      {"00 80", "good; alarm: output_2"},
  });
  for (const auto& [data, words] : expected) EXPECT_EQ(status_with(data), words);
  for (const char* data : {"01 00", "02 00", "04 00", "20 00", "40 00", "80 00", "00 00 01"}) {
    EXPECT_EQ(status_with(data), "out_of_specification (undocumented_status)") << data;
  }
}

TEST(Status, IsNeverGoodWithoutBothBytes) {
  EXPECT_EQ(status_with("", 64), "out_of_specification (additional_status_unknown)");
  EXPECT_EQ(status_with("00"), "out_of_specification (additional_status_unknown)");
  EXPECT_EQ(status_with("10"), "failure (pfm_failure, additional_status_unknown)");
}

TEST(Status, ReportsAMalfunctionOnlyIfNoFaultExplainsIt) {
  rig<sim::excalibur_7000_device> bench;
  bench.instrument.set_malfunction(true);
  EXPECT_EQ(to_string(bench.target.status()), "failure (malfunction)");
  bench.instrument.set_fault(excalibur_7000::fault::pfm_failure);
  EXPECT_EQ(to_string(bench.target.status()), "failure (pfm_failure)");
}

TEST(Status, CountsAFixedCurrentAsAFunctionCheck) {
  rig<sim::excalibur_7000_device> bench;
  bench.target.execute(fix_loop_current{12});
  EXPECT_EQ(bench.target.status().category(), health::function_check);
  EXPECT_EQ(bench.target.read().at(2).quality, variable_quality::fixed);
}

TEST(Read, GivesWhatTheModeAndTheControllerProvide) {
  rig<sim::excalibur_7000_device> bench;
  EXPECT_EQ(values_of(bench.target),
            "level 1.5 m; volume 4.712389 m3; loop_current 10 mA; percent_of_range 37.5 %");
  EXPECT_TRUE(std::ranges::all_of(bench.instrument.carried_out(),
                                  [](const request& sent) { return sent.effect == effect::read; }));
  bench.target.execute(excalibur_7000::write_measurement_mode{});
  bench.target.execute(excalibur_7000::write_pid_output{25});
  bench.target.execute(excalibur_7000::write_pid_state{excalibur_7000::pid_state::on});
  EXPECT_EQ(values_of(bench.target),
            "level 1.5 m; pid_setpoint 2 m; pid_output 25 %; loop_current 8 mA; "
            "percent_of_range 37.5 %");
}

TEST(Read, MarksTheLevelBadWhenItsSignalHasFailed) {
  EXPECT_EQ((rig<fixed_status>{"10 00", std::uint8_t{0}}.target.read().at(0).quality),
            variable_quality::bad);
}

}  // namespace
}  // namespace hart::test
