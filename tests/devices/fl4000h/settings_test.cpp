#include <hart/devices/fl4000h.hpp>
#include <hart/sim/fl4000h.hpp>

#include "support/restore_check.hpp"

namespace hart::fl4000h {
namespace {

// As from the factory, with its options taken from the DIP switches.
struct switched_detector : sim::fl4000h_device {
  switched_detector() { set_dip_switches({.sensitivity = sensitivity::high}); }
};
using switched_rig = test::rig<switched_detector>;

void change_every_setting(switched_rig& bench) {
  const device& target = bench.target;
  test::change_universal_settings(target);
  target.execute(write_dip_override{true});
  target.execute(write_sensitivity{sensitivity::low});
  target.execute(write_alarm_delay{std::chrono::seconds{21}});
  target.execute(write_alarm_latching{true});
  target.execute(write_warning_latching{true});
  target.execute(write_alarm_energised{true});
  target.execute(write_warning_energised{true});
}

TEST(FlameSettings, AreRestoredToASpareThatRunsOnItsSwitches) {
  test::check_restores<switched_detector>(change_every_setting);
}

TEST(FlameSettings, TakingOverFromTheSwitchesKeepsTheRelaysAsTheyWere) {
  switched_rig original;
  switched_rig spare;
  change_every_setting(original);
  original.target.execute(write_alarm_energised{false});
  spare.instrument.set_dip_switches({.alarm_energised = true});
  plant::backup wanted = test::backup_of(original);
  std::erase_if(wanted.settings, [](const auto& each) { return each.name.ends_with("energised"); });
  ASSERT_TRUE(test::restore_to(spare, wanted, {setting_kind::output}).has_value());
  EXPECT_EQ(spare.target.execute(read_sensitivity{}).sensitivity, sensitivity::low);
  EXPECT_TRUE(spare.target.execute(read_alarm_energised{}).energised);
  EXPECT_FALSE(spare.target.execute(read_warning_energised{}).energised);
}

TEST(FlameSettings, ALostReplyToTheOverrideStillPutsTheRelaysBack) {
  switched_rig original;
  switched_rig spare;
  change_every_setting(original);
  spare.instrument.set_dip_switches({.alarm_energised = true});
  spare.wire.inject({.kind = sim::fault_kind::lost_reply,
                     .times = 4,
                     .when = [](const frame_view& asked) { return asked.command() == 129; }});
  EXPECT_TRUE(test::restore_to(spare, test::backup_of(original), {}).has_error());
  EXPECT_TRUE(spare.target.execute(read_alarm_energised{}).energised);
}

TEST(FlameSettings, ATakeoverThatTheBackupDoesNotAskForIsNeitherPlannedNorMade) {
  switched_rig original;
  switched_rig spare;
  original.instrument.set_dip_switches({.sensitivity = sensitivity::low});
  const plant::backup wanted = test::backup_of(original);
  EXPECT_EQ(plant::plan_restore(test::backup_of(spare), wanted).changes.size(), 1U);
  EXPECT_TRUE(test::is_error(test::restore_to(spare, wanted).error(), errc::refused,
                             "once dip_override has its other value"));
  EXPECT_FALSE(spare.instrument.dip_override());
}

}  // namespace
}  // namespace hart::fl4000h
