#include <hart/sim/fl4000h.hpp>

#include "sim/device_bench.hpp"

namespace hart::test {
namespace {

using namespace std::chrono_literals;

struct Simulator : testing::Test, device_bench<sim::fl4000h_device> {};

TEST_F(Simulator, KeepsEachSettingApart) {
  expect({{131, "", "00 00"},   {157, "01", "00 01"}, {131, "", "00 20"},   {158, "", "00 01"},
          {159, "01", "00 01"}, {131, "", "00 A0"},   {160, "", "00 01"},   {162, "", "00 00"},
          {161, "01", "00 01"}, {131, "", "00 B0"},   {164, "", "00 00"},   {163, "01", "00 01"},
          {165, "02", "00 02"}, {131, "", "00 F2"},   {130, "", "00 00"},   {141, "1E", "00 1E"},
          {132, "01", "00 01"}, {140, "", "00 1E"},   {132, "09", "00 09"}, {140, "", "00 08"},
          {166, "", "00 01"},   {141, "1F", "03"},    {141, "", "05"},      {129, "02", "03"},
          {129, "", "05"},      {42, "", "40"}});
}

TEST_F(Simulator, FollowsTheSwitchesWhileTheOverrideIsOff) {
  device.set_dip_switches({.sensitivity = fl4000h::sensitivity::low, .alarm_delay = 14s});
  expect({{128, "", "00 00"},
          {130, "", "00 06"},
          {131, "", "00 06"},
          {140, "", "00 0E"},
          {141, "05", "10"},
          {157, "01", "10"},
          {159, "01", "10"},
          {161, "01", "10"},
          {163, "01", "10"},
          {165, "01", "10"},
          {132, "00", "07"},
          {129, "01", "00 01"},
          {140, "", "00 0A"},
          {141, "05", "00 05"}});
}

TEST_F(Simulator, WarnsThenAlarmsAndLatches) {
  expect({{157, "01", "00 01"}, {167, "", "00 07"}});
  device.set_flame(true);
  expect({{167, "", "00 04"}, {170, "", "00 41800000 42960000"}});
  now += 9s;
  expect({{167, "", "00 04"}});
  now += 1s;
  expect({{3, "", "00 41A00000 FB 41400000"},
          {135, "", "00"},
          {167, "", "00 0C"},
          {143, "", "00 0001 0001 0000 0000"},
          {146, "", "00 00278D0A 01017E 00000A"}});
  device.set_flame(false);
  expect({{167, "", "00 04"},
          {135, "", "00"},
          {167, "", "00 07"},
          {144, "", "00"},
          {146, "", "00 00000000 010164 000000"}});
}

TEST_F(Simulator, ReportsCountsAndLogsFaults) {
  device.set_optical_faults({0x0A});
  expect({{48, "", "00 0008 8A 000000 01 00"},
          {167, "", "00 0B"},
          {168, "", "00 02"},
          {133, "", "00 8A 0000 0001 0000 0001"}});
  EXPECT_EQ(status() & 0x90U, 0x90U);
  device.set_supply_voltage(17);
  device.set_optical_faults({});
  device.set_temperature(-5);
  expect({{168, "", "00 01"},
          {169, "", "00 41880000 3A"},
          {137, "", "00 FFFB 20"},
          {134, "", "00"},
          {133, "", "00 00 0000 0000 0000 0000"},
          {147, "", "00 00278D00 01017E 000000 01"}});
}

TEST_F(Simulator, ALampTripsTheOutputsOnceTestLampModeHasLapsed) {
  device.set_lamp(true);
  expect({{142, "", "00 010164 0000"}, {138, "01", "00 01"}, {167, "", "00 0D"}});
  now += 2min;
  expect({{167, "", "00 0E"}, {142, "", "00 01017E 0002"}, {143, "", "00 0000 0000 0000 0001"}});
  now += 1min;
  expect({{139, "", "00 00"}, {167, "", "00 02"}});
}

TEST_F(Simulator, PowersUpFor15Seconds) {
  expect({{136, "01", "00 01"}, {153, "", "00 00"}});
  device.power_cycle();
  expect({{3, "", "00 40600000 FB 3F800000"}, {156, "", "00 00"}, {153, "", "00 01"}});
  now += 15s;
  expect({{167, "", "00 07"}, {151, "00000001", "00 00000001"}, {153, "", "00 00"}});
}

}  // namespace
}  // namespace hart::test
