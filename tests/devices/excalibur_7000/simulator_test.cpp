#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "sim/device_bench.hpp"

namespace hart::test {
namespace {

struct Simulator : testing::Test, device_bench<sim::excalibur_7000_device> {
  Simulator() : device_bench{sim::excalibur_7000_device::default_options()} {}

  float after(std::uint16_t command, std::string_view data, std::uint8_t variable) {
    EXPECT_EQ(ask(command, data).substr(0, 2), "00");
    ask(0);
    return device.variable(variable);
  }
};

TEST_F(Simulator, AnswersInTheFormsOfHart5) {
  expect({{0, "", "00 FE 5C C8 05 05 01 01 08 00 000001"},
          {15, "", "00 00 00 2D 40800000 00000000 00000000 00 5C"},
          {38, "", "00"},
          {48, "", "00 00 00"},
          {54, "00", "00 00 000000 2D 40800000 00000000 00000000"},
          {34, "42C80000", "00 42C80000"},
          {34, "3F8A3D71", "08 3F8CCCCD"},
          {55, "00 42CA0000", "03"},
          {53, "05 2D", "0B"},
          {53, "01 6F", "00 01 6F"},
          {9, "00", "40"},
          {45, "40800000", "40"}});
}

TEST_F(Simulator, KeepsItsSettings) {
  expect({{131, "03", "00 03"},
          {130, "", "00 03"},
          {133, "01020304", "00 01020304"},
          {132, "", "00 01020304"},
          {137, "30 42C80000", "00 30 42C80000"},
          {135, "", "00 2D 3F800000"},
          {138, "02", "00 02"},
          {139, "3FC00000 40100000 3F000000", "00 3FC00000 40100000 3F000000"},
          {140, "422A0000", "00 422A0000"},
          {134, "", "00 00 00 02 422A0000 3FC00000 40100000 3F000000"},
          {149, "04", "00 04"},
          {148, "", "00 04"},
          {151, "2D 3FC00000", "00 2D 3FC00000"},
          {150, "", "00 2D 3FC00000"},
          {153, "01", "00 01"},
          {152, "", "00 01"},
          {173, "0E", "00 0E"},
          {172, "", "00 0E"},
          {155, "14 42C80000", "00 14 42C80000"},
          {154, "14", "00 14 42C80000"},
          {163, "05 01", "00 05 01"},
          {164, "05 04", "00 05 04"},
          {165, "05 02", "00 05 02"},
          {166, "05 00", "00 05 00"},
          {167, "05 03", "00 05 03"},
          {168, "05 3F000000", "00 05 3F000000"},
          {169, "05 41200000", "00 05 41200000"},
          {170, "05 3FC00000", "00 05 3FC00000"},
          {171, "05 40100000", "00 05 40100000"},
          {42, "", "00"},
          {162, "05", "00 05 01 04 02 00 03 41200000 3F000000 3FC00000 40100000"},
          {174, "00 2D 41200000", "00 00 2D 41200000"},
          {54, "00", "00 00 000000 2D 41200000 00000000 00000000"}});
}

TEST_F(Simulator, RefusesWithTheManualsCodes) {
  expect({{131, "00", "02"},
          {131, "", "05"},
          {137, "28 3F800000", "0C"},
          {137, "2D 41200000", "03"},
          {140, "BF800000", "04"},
          {145, "07", "02"},
          {146, "28 3F800000 3F800000 3F800000", "0C"},
          {151, "28 3F800000", "0C"},
          {154, "15", "03"},
          {159, "28 3F800000", "0C"},
          {160, "2D 41200000", "03"},
          {162, "08", "02"},
          {165, "00 03", "02"},
          {174, "01 2D 3F800000", "0C"}});
  device.settings().write_protected = true;
  expect({{131, "01", "07"}, {159, "2D 00000000", "07"}, {130, "", "00 02"}});
}

TEST_F(Simulator, WorksOutTheVolumeOfEachVessel) {
  // Radius 1 m, length 4 m and ends of 0.5 m, filled to 1 m.
  ask(146, "2D 3F800000 40800000 3F000000");
  device.set_level(1);
  const auto cubic_metres = {3.1416, 2.0944, 6.2832, 7.3304, 8.3776, 2.0944, 3.125};
  unsigned vessel = 0;
  for (const double expected : cubic_metres) {
    EXPECT_NEAR(after(145, fmt::format("{:02X}", vessel++), 1), expected, 0.001) << vessel;
  }
}

TEST_F(Simulator, WorksOutTheFlowOfEachElement) {
  // A head and a width of 1 ft, a notch of 90 degrees and a flume of 12 in.
  ask(131, "03");
  ask(151, "2C 3F800000");
  device.set_level(0.3048F);
  unsigned weir = 0;
  for (const double cubic_feet : {2.5, 4.0, 3.33, 2.664, 3.367}) {
    EXPECT_NEAR(after(149, fmt::format("{:02X}", weir++), 2), cubic_feet * 28.317, 0.01) << weir;
  }
}

TEST_F(Simulator, TripsAndClearsAnAlarmAfterItsDelays) {
  ask(165, "00 02");
  ask(170, "00 41200000");
  ask(171, "00 40000000");
  const auto alarms_after = [this](float level, int seconds) {
    device.set_level(level);
    now += std::chrono::seconds{seconds};
    return ask(48).substr(4);
  };
  EXPECT_EQ(alarms_after(3.6F, 9), "00");
  EXPECT_EQ(alarms_after(3.6F, 1), "01");
  EXPECT_EQ(alarms_after(0.3F, 60), "01");
  EXPECT_EQ(alarms_after(0.2F, 1), "01");
  EXPECT_EQ(alarms_after(0.2F, 1), "00");
}

TEST_F(Simulator, DrivesTheCurrentFromItsController) {
  // 0.5 m short of the setpoint is 12.5 % of the maximum, which one repeat a minute adds.
  ask(139, "3F800000 3F800000 00000000");
  ask(140, "42480000");
  ask(136, "01");
  for (int minute = 0; minute < 2; ++minute) {
    now += std::chrono::minutes{1};
    ask(0);
  }
  expect({{33, "03", "00 03 39 427A0000"}});
  EXPECT_EQ(device.loop_current(), 14);
}

TEST_F(Simulator, FlagsTrimPointsThatAreTooClose) {
  expect({{159, "2D 3FC00000", "00 2D 3FC00000"},
          {160, "2D 3FCCCCCD", "00 2D 3FCCCCCD"},
          {48, "", "00 08 00"}});
}

TEST_F(Simulator, BurstsTheChosenVariables) {
  expect({{107, "00 04 03 00", "00 00 04 03 00"}, {108, "21", "00 21"}, {109, "01", "00 01"}});
  EXPECT_EQ(burst_after(std::chrono::seconds{1}),
            "33: 002D3FC00000042D40000000033900000000002D3FC00000");
}

}  // namespace
}  // namespace hart::test
