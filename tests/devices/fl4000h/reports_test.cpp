#include <hart/devices/fl4000h.hpp>
#include <hart/sim/fl4000h.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {
namespace {

using namespace std::chrono_literals;

// Answers chosen commands with given bytes, and by default leaves the status byte clear.
struct scripted_detector : sim::fl4000h_device {
  void answers(std::uint16_t number, const char* hex) {
    on_raw(number, effect::read, [hex](byte_view) { return from_hex(hex); });
  }
  void refuses(std::uint16_t number) {
    on_raw(number, effect::read, [](byte_view) -> bytes { refuse(16); });
  }
  [[nodiscard]] flags<device_status> status_byte(flags<device_status> /*generic*/) const override {
    return sent_status;
  }

  flags<device_status> sent_status;
};

std::string status_with(std::uint16_t number, const char* hex, std::uint8_t status_byte = 0) {
  rig<scripted_detector> bench;
  bench.instrument.answers(number, hex);
  bench.instrument.sent_status = {status_byte};
  return to_string(bench.target.status());
}

TEST(Status, NamesEveryBitWithoutTheStatusByte) {
  for (const auto& [hex, shown] : std::to_array<std::pair<const char*, const char*>>({
           {"0000 00 000000 00 00", "good"},
           {"8000 00 000000 00 00", "failure (reset_line_shorted)"},
           {"0008 00 000000 00 00", "failure (optical_fault)"},
           {"0010 00 000000 00 00", "failure (low_supply_voltage)"},
           {"0040 00 000000 00 00", "failure (data_flash)"},
           {"0080 00 000000 00 00", "failure (code_flash)"},
           {"0000 01 000000 00 00", "failure (sensor_1_fault)"},
           {"0000 02 000000 00 00", "failure (sensor_2_fault)"},
           {"0000 04 000000 00 00", "failure (sensor_3_fault)"},
           {"0000 08 000000 00 00", "failure (sensor_4_fault)"},
           {"0000 80 000000 00 00", "failure (optical_fault)"},
           {"0000 00 000000 01 00", "maintenance_required (maintenance_required)"},
           {"0100 00 000000 00 00", "out_of_specification (undocumented_status)"},
           {"0000 00 000000 02 00", "out_of_specification (undocumented_status)"},
           {"0000 00 000000 00 00 01", "out_of_specification (undocumented_status)"},
           {"", "out_of_specification (additional_status_unknown)"},
           {"0010", "failure (low_supply_voltage, additional_status_unknown)"},
       })) {
    EXPECT_EQ(status_with(48, hex), shown) << hex;
  }
}

TEST(Status, NamesEveryModeAndKeepsFlameApart) {
  for (const auto& [hex, shown] : std::to_array<std::pair<const char*, const char*>>({
           {"01", "function_check (start_up)"},
           {"02", "good; alarm: flame_warning"},
           {"03", "good; alarm: flame_alarm, flame_warning"},
           {"04", "good; alarm: flame_warning"},
           {"05", "good; alarm: flame_alarm"},
           {"06", "good; alarm: flame_alarm, flame_warning"},
           {"07", "good"},
           {"08", "failure (undocumented_mode)"},
           {"0A", "function_check (alarm_test)"},
           {"0B", "failure (optical_fault)"},
           {"0C", "good; alarm: flame_alarm, flame_warning"},
           {"0D", "function_check (test_lamp_mode)"},
           {"0E", "function_check (test_lamp_mode, test_lamp_fire)"},
           {"", "out_of_specification (mode_unknown)"},
       })) {
    EXPECT_EQ(status_with(167, hex), shown) << hex;
  }
}

TEST(Status, FindsATestThatTheModeHides) {
  EXPECT_EQ(status_with(156, "01"), "function_check (alarm_test)");
  EXPECT_EQ(status_with(139, "01"), "function_check (test_lamp_mode)");
}

TEST(Status, KeepsAMalfunctionThatNothingExplains) {
  EXPECT_EQ(status_with(48, "0000 00 000000 00 00", 0x90), "failure (malfunction)");
  EXPECT_EQ(status_with(48, "0000 00 000000 01 00", 0x90),
            "maintenance_required (maintenance_required)");
}

TEST(Status, ARefusalIsNeverGood) {
  for (const auto number : std::to_array<std::uint16_t>({48, 139, 156, 167})) {
    rig<scripted_detector> bench;
    bench.instrument.refuses(number);
    EXPECT_EQ(bench.target.status().category(), health::out_of_specification) << number;
  }
}

TEST(Read, ShowsTheModeByName) {
  rig<scripted_detector> bench;
  bench.instrument.set_flame(true);
  EXPECT_EQ(fmt::format("{}", fmt::join(bench.target.read(), "; ")),
            "mode warning; loop_current 16 mA; temperature 23 degC; supply_voltage 24 V");
  bench.instrument.answers(3, "40800000 FB 7FA00000");
  EXPECT_EQ(bench.target.read().front().quality, variable_quality::bad);
}

TEST(Events, ListsAllFourLogsNewestFirstByReadsAlone) {
  rig<sim::fl4000h_device> bench;
  EXPECT_TRUE(bench.target.events().empty());
  bench.instrument.log_event(147, {9}, 5h);
  bench.instrument.log_event(148, {0, 1}, 4h);
  bench.instrument.log_event(145, {}, 3h);
  bench.instrument.log_event(146, {}, 2h);
  bench.instrument.log_event(147, {1}, 1h);
  std::vector<std::string> shown;
  for (const event& each : bench.target.events()) {
    shown.push_back(fmt::format("{} {}: {}", each.log, each.index, each.description));
  }
  EXPECT_EQ(shown,
            (std::vector<std::string>{
                "fault 0: Low supply voltage", "alarm 0: Flame alarm", "warning 0: Flame warning",
                "maintenance 0: Test lamp check passed", "fault 1: Unknown fault 9"}));
  for (const request& sent : bench.instrument.carried_out()) {
    EXPECT_TRUE(sent.command == 48 || sent.effect == effect::read) << sent.command;
  }
}

TEST(Scenes, ShowWhatTheyAreNamedFor) {
  client link{"sim:fl4000h,fl4000h+alarm,fl4000h+fault,fl4000h+dip", sim::options()};
  const auto at = [&link](unsigned address) { return link.identify(polling_address{address}); };
  EXPECT_EQ(at(0).events().size(), 3U);
  EXPECT_EQ(at(1).status().alarms.size(), 2U);
  EXPECT_EQ(at(2).status().category(), health::failure);
  EXPECT_TRUE(is_error(at(3).try_execute(fl4000h::write_alarm_delay{5s}).error(), errc::refused,
                       "DIP switch override"));
}

}  // namespace
}  // namespace hart::test
