#include <hart/devices/observer_i.hpp>
#include <hart/sim/observer_i.hpp>

#include "support/restore_check.hpp"

namespace hart::observer_i {
namespace {

using listening_rig = test::rig<sim::observer_i_device>;

void change_every_setting(listening_rig& bench) {
  const device& target = bench.target;
  const auto before = target.execute(read_settings{});
  test::change_universal_settings(target);
  target.execute(
      write_current_range{current_range(static_cast<unsigned>(before.current_range) ^ 1U)});
  target.execute(write_alarm_level{93});
  target.execute(write_alarm_delay{std::chrono::seconds{70}});
  target.execute(write_alarm_relay{!before.latching, !before.energised});
  target.execute(
      write_enhanced_output{enhanced_output(before.enhanced_output == enhanced_output{1} ? 2 : 1)});
}

TEST(ObserverSettings, AreRestoredToASpare) {
  test::check_restores<sim::observer_i_device>(change_every_setting);
}

TEST(ObserverSettings, LatchingIsWrittenAndEnergisingLeftAlone) {
  listening_rig original;
  listening_rig spare;
  const auto before = spare.target.execute(read_settings{});
  change_every_setting(original);
  ASSERT_TRUE(test::restore_to(spare, test::backup_of(original), {}).has_value());
  EXPECT_NE(spare.target.execute(read_settings{}).latching, before.latching);
  EXPECT_EQ(spare.target.execute(read_settings{}).energised, before.energised);
}

}  // namespace
}  // namespace hart::observer_i
