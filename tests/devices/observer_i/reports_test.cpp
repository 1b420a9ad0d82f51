#include "detector_rig.hpp"

namespace hart::observer_i {
namespace {

using namespace std::chrono_literals;

std::string status_with(unsigned mode, unsigned faults, unsigned alerts = 0) {
  detector_rig bench;
  bench.instrument.always_answer(
      163, fmt::format("{:04X} 0000 40800000 0000 {:04X} 4F 0000 00 00 34 42500000", mode, faults));
  bench.instrument.always_answer(48, fmt::format("0000 {:04X} 00 00 {:02X} 00", faults, alerts));
  return to_string(bench.target.status());
}

TEST(Status, NamesEveryFaultBit) {
  constexpr std::array names{
      "low_supply_voltage",  "undocumented_fault",      "acoustic_fault",
      "undocumented_fault",  "remote_alarm_line_fault", "remote_reset_line_fault",
      "magnet_switch_fault", "internal_voltage_fault",  "major_memory_fault",
      "user_memory_fault",   "hart_memory_fault",       "event_memory_fault",
      "peak_level_low",      "undocumented_fault",      "undocumented_fault",
      "undocumented_fault"};
  for (unsigned bit = 0; bit < names.size(); ++bit) {
    EXPECT_EQ(
        status_with(2, 1U << bit),
        fmt::format("{} ({})", bit == 12 ? "maintenance_required" : "failure", names.at(bit)));
  }
}

TEST(Status, NamesEveryMode) {
  constexpr std::array reports{"function_check (start_up)",
                               "good",
                               "function_check (acoustic_test)",
                               "function_check (calibration)",
                               "failure (fault_mode)",
                               "function_check (set_up)",
                               "function_check (sb100_test)",
                               "function_check (alarm_test)",
                               "function_check (calibration_pending)",
                               "function_check (piezo_calibration)",
                               "good; alarm: gas_leak",
                               "function_check (show_revision)",
                               "out_of_specification (undocumented_mode)"};
  for (unsigned bit = 0; bit < reports.size(); ++bit) {
    EXPECT_EQ(status_with(1U << bit, 0), reports.at(bit));
  }
  EXPECT_EQ(status_with(0, 0), "out_of_specification (undocumented_mode)");
}

TEST(Status, ReadsByteSixAsTheVendors) {
  EXPECT_EQ(status_with(2, 0, 0x01), "maintenance_required (maintenance_required)");
  EXPECT_EQ(status_with(2, 0, 0x02), "good; alarm: alarm_or_warning");
  EXPECT_EQ(status_with(2, 0, 0x08), "out_of_specification (undocumented_alert)");
}

TEST(Status, TrustsMalfunctionOnlyWhereNoBitExplainsIt) {
  detector_rig bench;
  bench.instrument.set_malfunction(true);
  EXPECT_EQ(bench.target.status().category(), health::failure);
  bench.instrument.set_faults({0x1000});
  EXPECT_EQ(bench.target.status().category(), health::maintenance_required);
}

TEST(Status, IsNeverGoodOnARefusedOrShortReply) {
  detector_rig bench;
  bench.instrument.always_answer(48, "0000 0000 00 00");
  EXPECT_EQ(to_string(bench.target.status()), "out_of_specification (additional_status_unknown)");
  bench.instrument.always_refuse(163, 16);
  bench.instrument.always_answer(48, "0001 0000 00 00 00 00");
  EXPECT_EQ(to_string(bench.target.status()), "failure (mode_unknown, low_supply_voltage)");
}

TEST(Read, GivesTheSoundLevelFirstAndDistrustsItInAFault) {
  detector_rig bench;
  bench.instrument.set_sound_level(60);
  EXPECT_EQ(fmt::to_string(fmt::join(bench.target.read(), "; ")),
            "sound_level 60 dB; mode operational; peak_level 60 dB; loop_current 8 mA; "
            "temperature 21; supply_voltage 24 V");
  bench.instrument.set_faults({0x0004});
  EXPECT_EQ(bench.target.read().front().quality, variable_quality::bad);
}

TEST(Read, DistrustsTheLevelInAMalfunctionThatNoBitExplains) {
  detector_rig bench;
  bench.instrument.set_malfunction(true);
  EXPECT_EQ(bench.target.read().front().quality, variable_quality::bad);
  bench.instrument.set_faults({0x1000});
  EXPECT_EQ(bench.target.read().front().quality, variable_quality::poor);
}

TEST(Events, MergesAllFourLogsByReadsAlone) {
  detector_rig bench;
  bench.instrument.log_event(147, from_hex("0005"), 4h);
  bench.instrument.log_event(156, from_hex("06"), 3h);
  bench.instrument.log_event(146, from_hex("0161"), 2h);
  bench.instrument.log_event(148, from_hex("00000009"), 1h);
  const auto events = bench.target.events();
  EXPECT_EQ(
      fmt::to_string(fmt::join(events, "\n")),
      "2025-12-31T23:00:00 maintenance: Calibration of the sound source.\n"
      "2025-12-31T22:00:00 alarm: Gas leak alarm in enhanced mode, with a peak of 97 dB.\n"
      "2025-12-31T21:00:00 calibration: Calibration result: failed.\n"
      "2025-12-31T20:00:00 fault: The supply voltage is too low. The acoustic self-test failed.");
  EXPECT_EQ(to_json(events.at(1).details), R"({"detected_by":"enhanced","peak_level":97})");
  for (const request& sent : bench.instrument.carried_out()) EXPECT_EQ(sent.effect, effect::read);
}

TEST(Events, LosesAndDoublesNothingWhenAnAlarmArrives) {
  // The download of three entries takes 14 requests; an alarm that follows the last is too late.
  for (int step = 0; step < 13; ++step) {
    detector_rig bench;
    for (const auto age : {3h, 2h, 1h}) bench.instrument.log_event(146, {}, age);
    bench.on_request([&bench, left = step]() mutable {
      if (left-- == 0) bench.instrument.set_sound_level(96);
    });
    std::vector<long> hours_ago;
    for (const event& each : bench.target.events()) {
      hours_ago.push_back(std::chrono::round<std::chrono::hours>(720h - *each.run_time).count());
    }
    EXPECT_EQ(hours_ago, (std::vector<long>{0, 1, 2, 3})) << "at request " << step;
  }
}

}  // namespace
}  // namespace hart::observer_i
