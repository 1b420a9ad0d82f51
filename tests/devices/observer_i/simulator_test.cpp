#include <hart/sim/observer_i.hpp>

#include "sim/device_bench.hpp"

namespace hart::observer_i {
namespace {

using namespace std::chrono_literals;
using hex_bench = test::device_bench<sim::observer_i_device>;

// The mode, sub-mode and loop current of command 163.
std::string mode_after(hex_bench& bench, duration pause) {
  bench.now += pause;
  return bench.ask(163).substr(2, 16);
}

TEST(Simulator, KeepsSettingsUntilTheFactorysAreLoaded) {
  hex_bench bench;
  bench.expect({{136, "54", "00 54"},
                {141, "01 01", "00 01 01"},
                {170, "01", "00 01"},
                {172, "02", "00 02"},
                {201, "03", "00 03"}});
  bench.device.power_cycle();
  bench.now += 30s;
  bench.expect({{165, "", "00 0000 00000078 54 01 01 000000000000 03 0000000000 02 0000 01"},
                {169, "", "00"},
                {165, "", "00 0000 00000078 4F 00 00 000000000000 00 0000000000 01 0000 00"}});
}

TEST(Simulator, RefusesWithTheManualsCodes) {
  hex_bench{}.expect({{136, "79", "03"},
                      {136, "", "05"},
                      {141, "00 02", "03"},
                      {141, "01", "05"},
                      {154, "0A", "03"},
                      {170, "02", "03"},
                      {171, "02", "03"},
                      {172, "04", "03"},
                      {149, "110583", "05"},
                      {151, "01", "05"},
                      {145, "", "40"},
                      {42, "", "40"},
                      {192, "", "00"},
                      {192, "", "10"},
                      {195, "", "10"},
                      {132, "01", "10"},
                      {136, "50", "10"},
                      {169, "", "10"}});
}

TEST(Simulator, StampsAnAlarmOnceItsDelayHasPassed) {
  hex_bench bench;
  bench.expect({{149, "110583 0D2A00", "00 110583 0D2A00"},
                {151, "00000100", "00 00000100"},
                {171, "01", "00 01"},
                {141, "01 00", "00 01 00"},
                {201, "01", "00 01"}});
  bench.device.set_sound_level(97);
  EXPECT_EQ(mode_after(bench, 9s), "0002000041800000");
  EXPECT_EQ(mode_after(bench, 1s), "0400000041A00000");
  bench.expect({{143, "", "00 0000 0001 0000 0000 0000"},
                {146, "", "00 0000010A 110583 0D2A0A 01 61 0000"},
                {48, "", "00 0000 0000 00 01 02 00"},
                {139, "", "10"}});
  bench.device.set_sound_level(60);
  EXPECT_EQ(mode_after(bench, 1s), "0400000041A00000");
  bench.expect({{139, "", "00"},
                {142, "", "00"},
                {144, "", "00"},
                {48, "", "00 0000 0000 00 00 00 00"},
                {143, "", "00 0000 0000 0000 0000 0000"},
                {150, "", "00 110583 0D2A0B"},
                {152, "", "00 0000010B"}});
  EXPECT_EQ(mode_after(bench, 0s), "0002000040C00000");
}

TEST(Simulator, GoesThroughTheStepsOfACalibration) {
  hex_bench bench;
  bench.expect({{192, "", "00"}});
  EXPECT_EQ(mode_after(bench, 30s), "0008000140600000");
  bench.device.set_tester(5);
  EXPECT_EQ(mode_after(bench, 2s), "0008000240600000");
  EXPECT_EQ(mode_after(bench, 4s), "0008000440600000");
  EXPECT_EQ(mode_after(bench, 2s), "0008000840600000");
  EXPECT_EQ(mode_after(bench, 2s).substr(0, 8), "00020000");
  bench.expect({{156, "", "00 00278D26 01017E 000026 05"}});
}

TEST(Simulator, StartsUpForHalfAMinute) {
  hex_bench bench;
  bench.expect({{170, "01", "00 01"}, {132, "01", "00 01"}});
  bench.device.power_cycle();
  EXPECT_EQ(mode_after(bench, 29s), "000100003FA00000");
  EXPECT_EQ(mode_after(bench, 1s).substr(0, 4), "0002");
  bench.expect({{48, "", "00 0000 0000 01 01 00 00"}});
}

}  // namespace
}  // namespace hart::observer_i
