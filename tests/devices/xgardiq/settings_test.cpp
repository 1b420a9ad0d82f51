#include <hart/devices/xgardiq.hpp>
#include <hart/sim/xgardiq.hpp>

#include "support/restore_check.hpp"

namespace hart::xgardiq {
namespace {

using namespace std::chrono_literals;
using gas_rig = test::rig<sim::xgardiq_device>;

void move_alarms(gas_rig& bench, float first, float second) {
  bench.target.execute(
      write_alarm{alarm::first, {first, first - 1, 3s, 4s, true, relay_rest::energised}});
  bench.target.execute(
      write_alarm{alarm::second, {second, second - 1, 5s, 6s, false, relay_rest::de_energised}});
}

void change_every_setting(gas_rig& bench) {
  const device& target = bench.target;
  test::change_universal_settings(target);
  target.execute(write_id_string{"North"});
  target.execute(write_range{{target.execute(read_output_information{}).unit, 80, 0}});
  move_alarms(bench, 50, 70);
  target.execute(write_output_levels{output_level::ma_3, output_level::ma_1,
                                     output_level::clean_air, output_level::ma_1});
  target.execute(write_bump_settings{11s, 22s, 33, 44});
  target.execute(write_zero_suppression{suppression::heavy});
  bench.instrument.protect(password{"another"});
}

TEST(XgardiqSettings, AreRestoredToALockedSpareThatIsLockedAgain) {
  test::check_restores<sim::xgardiq_device>(
      change_every_setting,
      [](gas_rig& spare) { spare.instrument.protect(*(spare.staff.known_key = password{"key"})); },
      [](gas_rig& spare) { EXPECT_TRUE(spare.instrument.locked()); });
}

TEST(XgardiqSettings, AlarmsNeverCrossAndRelaysAreLeftAlone) {
  for (const auto& [first, second, leader] : {std::tuple{50.0F, 70.0F, 1}, {5.0F, 10.0F, 0}}) {
    gas_rig original;
    gas_rig spare;
    move_alarms(original, first, second);
    const relay_rest before = spare.target.execute(read_alarm{alarm::second}).relay;
    const relay_rest first_before = spare.target.execute(read_alarm{alarm::first}).relay;
    ASSERT_TRUE(test::restore_to(spare, test::backup_of(original), {}).has_value());
    EXPECT_EQ(std::ranges::find(spare.instrument.carried_out(), 139, &request::command)->data[0],
              leader);
    EXPECT_EQ(spare.target.execute(read_alarm{alarm::first}).relay, first_before);
    EXPECT_EQ(spare.target.execute(read_alarm{alarm::second}).relay, before);
  }
}

TEST(XgardiqSettings, ASensorForAnotherGasIsRefused) {
  gas_rig methane;
  gas_rig oxygen{sim::xgardiq_sensor::oxygen};
  EXPECT_TRUE(test::is_error(test::restore_to(oxygen, test::backup_of(methane)).error(),
                             errc::wrong_device, "sensor.gas"));
}

TEST(XgardiqSettings, AlarmsBeyondTheRangeAreRefusedBeforeTheRangeIsWritten) {
  gas_rig original;
  gas_rig spare;
  move_alarms(original, 20, 50);
  std::string edited = to_json(test::backup_of(original));
  edited.replace(edited.find(R"("upper": 100)"), 12, R"("upper": 30)");
  EXPECT_TRUE(
      test::is_error(test::restore_to(spare, plant::parse_backup(edited, all_plugins())).error(),
                     errc::wrong_device, "alarm threshold is 50"));
  EXPECT_EQ(spare.target.execute(read_output_information{}).upper_range, 100);
}

TEST(XgardiqSettings, PasswordProtectionIsCompared) {
  gas_rig open;
  gas_rig locked;
  locked.instrument.protect(password{"key"});
  EXPECT_TRUE(
      test::differences_from(locked, test::backup_of(open)).starts_with("password_protection"));
}

}  // namespace
}  // namespace hart::xgardiq
