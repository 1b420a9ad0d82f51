#include <hart/sim/xgardiq.hpp>

#include "sim/device_bench.hpp"

#include <cmath>

namespace hart::test {
namespace {

using namespace std::chrono_literals;

struct SimulatedXgardiq : testing::Test, device_bench<sim::xgardiq_device> {
  SimulatedXgardiq() { ask(0); }
};

TEST_F(SimulatedXgardiq, IsADiscreteDeviceWithSixVariablesAndNoBurstMode) {
  const std::string identity = ask(0);
  EXPECT_EQ(identity.substr(2, 6), "FEE0FC");
  EXPECT_EQ(identity.substr(36), "6031603102");
  expect({{33, "00 01 02 03 04 05",
           "00 00A100000000 013900000000 023A41C00000 03A100000000 042041AC0000 052041D00000"},
          {109, "01", "40"},
          {43, "", "40"}});
}

TEST_F(SimulatedXgardiq, KeepsSettingsAndRefusesBadOnes) {
  expect(
      {{35, "A1 42480000 3F800000", "09"},
       {35, "A1 40800000 00000000", "0C"},
       {35, "A1 42480000 00000000", "00 A1 42480000 00000000"},
       {139, "00 42700000 41200000 0000 0000 00 00 01", "02"},
       {139, "00 41A00000 41200000 012D 0000 00 00 01", "02"},
       {139, "00 41A00000 41200000 0001 0002 01 01", "05"},
       {139, "00 41A00000 41200000 0001 0002 01 01 01", "00 41A00000 41200000 0001 0002 01 01 01"},
       {138, "00", "00 41A00000 41200000 0001 0002 01 01 01"},
       {138, "02", "02"},
       {145, "03 00 00 00", "02"},
       {147, "0004 001E 41200000 41A00000", "02"},
       {149, "03", "00 03"},
       {148, "", "00 03"},
       {157, "02", "02"},
       {89, "01 1F0C70 00000000 0000", "09"}});
}

TEST_F(SimulatedXgardiq, LocksOnAWrongPasswordAndAfterFiveQuietMinutes) {
  const char* right = "41000000000000000000000000000000";
  expect({{135, "01 41000000000000000000000000000000", "00 01 41000000000000000000000000000000"},
          {136, "", "00 00"},
          {137, "61000000000000000000000000000000", "00 01 61000000000000000000000000000000"},
          {136, "", "00 01"},
          {128, "01", "07"},
          {129, "01", "07"},
          {42, "", "07"},
          {129, "00", "00 0064"}});
  ask(137, right);
  now += 299s;
  expect({{136, "", "00 00"}});
  now += 300s;
  expect({{136, "", "00 01"}});
}

TEST_F(SimulatedXgardiq, AnInhibitAndATestCurrentLapse) {
  expect({{128, "01", "00 01"}, {156, "", "00 0008 28 0000000000 0000"}});
  EXPECT_EQ(status() & 0x08U, 0x08U);
  EXPECT_EQ(device.loop_current(), 2);
  now += 15min;
  expect({{156, "", "00 0000 00 0000000000 0000"},
          {151, "41000000", "00 41000000"},
          {156, "", "00 0000 52 0000000000 0000"}});
  now += 15min;
  expect({{156, "", "00 0000 00 0000000000 0000"}});
}

TEST_F(SimulatedXgardiq, OperationsTakeTimeAndExcludeEachOther) {
  expect({{129, "01", "08 0000"},
          {130, "01 42480000", "49"},
          {153, "01 00", "49"},
          {157, "00", "0C"}});
  now += 2s;
  expect({{129, "01", "08 0032"}});
  now += 2s;
  expect({{129, "00", "00 0064"}, {130, "01 43000000", "4A"}, {130, "01 42480000", "08 0000"}});
  now += 4s;
  expect({{130, "00 00000000", "44 0064"}, {153, "01 00", "08 01 003C"}});
  now += 60s;
  expect({{153, "00", "4C 05 0000"}});
}

TEST_F(SimulatedXgardiq, ALatchedAlarmWaitsToBeAcknowledged) {
  device.apply_gas(50);
  now += 20s;
  expect({{156, "", "00 0000 06 0000000000 0000"}, {153, "01 00", "1C"}});
  device.remove_gas();
  now += 20s;
  expect({{48, "", "00 04 0000000000 0000000000000000 000000"},
          {152, "", "00"},
          {156, "", "00 0000 00 0000000000 0000"}});
  EXPECT_TRUE(device.has_tripped());
}

TEST_F(SimulatedXgardiq, SignalsAnAlarmOnlyThroughOutputsThatAreNotHeld) {
  device.apply_gas(30);
  EXPECT_FALSE(device.signals_alarm());
  device.catch_up(now += 20s);
  EXPECT_TRUE(device.signals_alarm());
  ask(128, "01");
  EXPECT_FALSE(device.signals_alarm());
  ask(128, "00");
  ask(155, "01");
  EXPECT_TRUE(device.signals_alarm());
  ask(40, "40800000");
  EXPECT_FALSE(device.signals_alarm());
  ask(155, "00");
  EXPECT_TRUE(device.signals_alarm());
}

TEST_F(SimulatedXgardiq, WithoutItsSensorHasNoReadingAndSignalsAFault) {
  EXPECT_FALSE(device.signals_fault());
  device.pull_sensor();
  expect({{153, "01 00", "45"}, {129, "01", "45"}});
  EXPECT_TRUE(std::isnan(device.variable(0)));
  EXPECT_TRUE(device.signals_fault());
  ask(128, "01");
  EXPECT_FALSE(device.signals_fault());
  device.refit_sensor();
  expect({{128, "00", "10"}});
  EXPECT_EQ(device.variable(0), 0);
}

TEST_F(SimulatedXgardiq, IsSilentAndThenWarmsUpAfterAReset) {
  expect({{42, "", "00"}, {0, "", "silence"}});
  now += 5s;
  expect({{128, "01", "10"}, {151, "41000000", "10"}});
  now += 15s;
  expect({{128, "01", "00 01"}});
}

}  // namespace
}  // namespace hart::test
