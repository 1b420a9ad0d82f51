#include <hart/sim/excalibur_7000.hpp>
#include <hart/sim/fl4000h.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/observer_i.hpp>
#include <hart/sim/xgardiq.hpp>

#include "support/procedure_rig.hpp"
#include "support/refusing.hpp"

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

}  // namespace
}  // namespace hart::test
