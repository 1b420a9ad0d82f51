#include <hart/sim/xgardiq.hpp>

#include "support/procedure_rig.hpp"

#include <sstream>

namespace hart::test {
namespace {

// Answers commands 48 and 156 with the bytes that a test gives.
struct scripted_status : sim::xgardiq_device {
  std::optional<reply> answer(const sim::received_request& asked, time_point now) override {
    if (asked.command == 48) return reply{48, code_48, status_bits, bytes_48};
    if (asked.command == 156) return reply{156, 0, status_bits, bytes_156};
    return xgardiq_device::answer(asked, now);
  }

  bytes bytes_48 = bytes(17);
  bytes bytes_156 = bytes(10);
  std::uint8_t code_48 = 0;
  std::uint8_t status_bits = 0;
};

struct status_row {
  std::size_t in_48;
  std::size_t in_156;
  /// From bit 0. Each has its category's letter in front, or A for an alarm; "-" is unused.
  const char* bits;
};

constexpr std::size_t nowhere = 99;
constexpr auto status_rows = std::to_array<status_row>({
    {0, 2,
     "Cstart_up Agas_alarm_1 Agas_alarm_2 Coutput_held Cramp_active Crelays_inhibited "
     "Calarm_relay_test Cfault_relay_test"},
    {1, 3,
     "Fsensor_hardware_fault Ftransmitter_hardware_fault Msensor_firmware_fault "
     "Mtransmitter_firmware_fault Fundefined_sensor_fault - Fproduction_incomplete "
     "Foutput_feedback_failure"},
    {2, 4,
     "Fsensor_failure Fwatchdog_test_failure - Fsensor_configuration_version Fsensor_missing - - "
     "Mcalibration_required"},
    {3, 5,
     "- Fsensor_calibration_data_error Fsensor_characterisation_error - - Ssensor_temperature "
     "Fzero_error Fspan_error"},
    {4, 6,
     "Foptics_obscured Sover_gassed - - Foutput_calibration_error "
     "Ftransmitter_characterisation_error - -"},
    {5, 7,
     "Flow_supply_voltage Fhigh_supply_voltage Stransmitter_temperature Ftransmitter_system_error "
     "Msensor_system_warning Mevent_log_corrupt Gevent_log_busy -"},
    {14, 8,
     "Mdisplay_missing Mdisplay_hardware_fault Mdisplay_firmware_fault Mlanguage_data_lost "
     "Mdisplay_temperature Mdisplay_system_warning - Mbias_battery_failure"},
    {15, 9,
     "Fsensor_changed_other_gas Fsensor_changed_same_gas Fsensor_not_accepted "
     "Moptics_nearly_obscured - Mclock_failure Mcalibration_due Gcalibration_due_soon"},
    {16, 10,
     "Mbump_test_due Cfault_relay_inhibited - Minternal_data_error Msafety_data_lost "
     "Mconfiguration_download_failed - -"},
    {nowhere, 0,
     "Mpellistor_saver_occurred Foptics_obscured Moptics_nearly_obscured Sunder_range Sover_gassed "
     "Ssensor_too_cold Ssensor_too_hot Gcalibration_due_soon"},
    {nowhere, 1,
     "Mbump_test_due Mconfiguration_update_failed Gloop_mode_disabled Coutputs_inhibited "
     "Ffault_state Mwarning_state Mcalibration_due -"},
});

std::string in_letters(const status_report& report) {
  std::string all;
  for (const condition& each : report.conditions) {
    const char letter = std::string_view{"GMSCF"}.at(static_cast<std::size_t>(each.category));
    all += each.name.starts_with("undocumented") && letter == 'M' ? "-" : letter + each.name;
  }
  for (const process_alarm& each : report.alarms) all += 'A' + each.name;
  return all;
}

TEST(XgardiqStatus, NamesEveryBitOfBothCommands) {
  rig<scripted_status> bench;
  bench.instrument.bytes_156.resize(11);
  for (const status_row& row : status_rows) {
    std::istringstream names{row.bits};
    for (unsigned bit = 0; bit < 8; ++bit) {
      std::string expected;
      names >> expected;
      for (const auto& [data, place] : {std::pair{&bench.instrument.bytes_48, row.in_48},
                                        std::pair{&bench.instrument.bytes_156, row.in_156}}) {
        if (place == nowhere) continue;
        data->at(place) = static_cast<std::uint8_t>(1U << bit);
        EXPECT_EQ(in_letters(bench.target.status()), expected) << place << '.' << bit;
        data->at(place) = 0;
      }
    }
  }
}

TEST(XgardiqStatus, AReminderIsNoFailureButABareMalfunctionIs) {
  rig<scripted_status> bench;
  bench.instrument.status_bits = 0x98;
  EXPECT_EQ(bench.target.status().category(), health::failure);
  bench.instrument.bytes_48[15] = 0x40;
  EXPECT_EQ(in_letters(bench.target.status()), "Mcalibration_due");
}

TEST(XgardiqStatus, ARefusedOrShortReplyIsNeverGood) {
  rig<scripted_status> bench;
  bench.instrument.bytes_156[2] = 0x02;
  bench.instrument.code_48 = 16;
  EXPECT_EQ(in_letters(bench.target.status()), "Sadditional_status_unknownAgas_alarm_1");
  bench.instrument.code_48 = 0;
  bench.instrument.bytes_48.resize(16);
  bench.instrument.bytes_156.resize(9);
  EXPECT_EQ(in_letters(bench.target.status()), "Sfull_status_unknownSadditional_status_unknown");
}

TEST(XgardiqStatus, TellsMultidropFromAnInhibit) {
  rig<sim::xgardiq_device> bench;
  bench.instrument.settings().loop_current_enabled = false;
  EXPECT_EQ(in_letters(bench.target.status()), "Gloop_mode_disabled");
  bench.target.execute(xgardiq::switch_inhibit{true});
  EXPECT_EQ(bench.target.status().category(), health::function_check);
}

TEST(XgardiqRead, GivesTheGasFirstAndAllSixVariables) {
  rig<sim::xgardiq_device> bench;
  bench.instrument.apply_gas(25);
  bench.link.listen([](const auto&...) { return true; }, std::chrono::seconds{30});
  EXPECT_EQ(fmt::to_string(fmt::join(bench.target.read(), ", ")),
            "gas 25 %LEL, loop_current 8 mA, unsuppressed_gas 25 %LEL, obscuration 0 %, "
            "supply_voltage 24 V, sensor_temperature 21.5 degC, transmitter_temperature 26 degC");
  EXPECT_EQ(in_letters(bench.target.status()), "Agas_alarm_1");
  for (const request& each : bench.instrument.carried_out()) EXPECT_EQ(each.effect, effect::read);
}

TEST(XgardiqRead, AFailedSensorDoesNotReadAsCleanAir) {
  rig<sim::xgardiq_device> bench;
  bench.instrument.raised().hardware.set(xgardiq::hardware_flag::sensor_failure);
  const auto values = bench.target.read();
  EXPECT_EQ(values.at(0).quality, variable_quality::bad);
  EXPECT_EQ(values.at(1).quality, variable_quality::fixed);
}

}  // namespace
}  // namespace hart::test
