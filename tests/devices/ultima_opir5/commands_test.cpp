#include "detector_rig.hpp"
#include "support/exchanges.hpp"

#include <set>

namespace hart::test {
namespace {

const any_command& opir_command(std::string_view name) {
  static const plugin made = opir::make_plugin();
  return made.command_named(name);
}

request typed_request(std::string_view name, const char* line) {
  return opir_command(name).parse({words_of(line)});
}

struct register_fixture {
  std::uint16_t first;
  const char* name;  ///< Without `read_` or `write_`.
  const char* contents;
  const char* json;
  const char* words = nullptr;  ///< What writes those contents, if anything can.
};

// Worked out from table 8 and section 3 of the manual.
constexpr auto fixtures = std::to_array<register_fixture>({
    {0x00, "analogue_output_1", "2EE0", R"({"current":12})"},
    {0x01, "mode", "0200", R"({"mode":["gas_check"]})", "gas_check"},
    {0x02, "faults", "8104", R"({"faults":["beam_block","gas_left","memory_checksum"]})"},
    {0x04, "model", "157C", R"({"number":5500})"},
    {0x05, "software_revision", "2042", R"({"revision":"B"})"},
    {0x06, "beam_block", "0025", R"({"percent":37})"},
    {0x09, "channel_1_address", "00F7", R"({"address":247})", "247"},
    {0x0A, "adjusted_ratio", "9C41", R"({"ratio":40001})"},
    {0x0B, "channel_1_baud", "0004", R"({"baud":"baud_38400"})", "baud_38400"},
    {0x0C, "channel_1_format", "0001", R"({"format":"format_8e1"})", "format_8e1"},
    {0x0D, "ppm_level", "006A", R"({"level":106})"},
    {0x0E, "lel_level", "FFF7", R"({"level":-9})"},
    {0x11, "gas_units", "0000", R"({"unit":"lel_m"})"},
    {0x11, "gas_units", "0001", R"({"unit":"ppm_m"})"},
    {0x11, "gas_units", "00A1", R"({"unit":"lel_m"})"},
    {0x11, "gas_units", "008B", R"({"unit":"ppm_m"})"},
    {0x12, "ppm_value", "0001E240", R"({"gas":123456})"},
    {0x16, "alarm_reset", "0000", R"({"bits":0})"},
    {0x17, "quick_faults", "0420", R"({"faults":["low_supply_voltage","transmitter"]})"},
    {0x18, "lel_alarm", "023C", R"({"level":60,"latching":true,"energised":false})",
     "60 true false"},
    {0x19, "lel_warning", "010A", R"({"level":10,"latching":false,"energised":true})",
     "10 false true"},
    {0x1A, "ppm_warning", "035A", R"({"level":90,"latching":true,"energised":true})",
     "90 true true"},
    {0x1B, "miscellaneous_faults", "0102", R"({"bits":258})"},
    {0x1C, "lel_adjusted_ratio", "2711", R"({"ratio":10001})"},
    {0x1D, "channel_2_address", "0011", R"({"address":17})", "17"},
    {0x1E, "channel_2_baud", "0000", R"({"baud":"baud_2400"})", "baud_2400"},
    {0x1F, "channel_2_format", "0002", R"({"format":"format_8o1"})", "format_8o1"},
    {0x20, "channel_1_receive_errors", "FFFF", R"({"errors":65535})"},
    {0x22, "channel_1_function_errors", "0101", R"({"errors":257})"},
    {0x23, "channel_1_address_errors", "0002", R"({"errors":2})"},
    {0x25, "channel_1_crc_errors", "0003", R"({"errors":3})"},
    {0x26, "channel_1_crc_low_errors", "0004", R"({"errors":4})"},
    {0x27, "channel_1_overrun_errors", "0005", R"({"errors":5})"},
    {0x28, "channel_1_framing_errors", "0006", R"({"errors":6})"},
    {0x29, "channel_2_receive_errors", "0007", R"({"errors":7})"},
    {0x2A, "display", "02463130", R"({"leds":2,"digits":"F10"})"},
    {0x2C, "analogue_output_2", "54C4", R"({"current":21.7})"},
    {0x2E, "beam_block_fault_delay", "003C", R"({"delay":3600})", "3600"},
    {0x2F, "beam_block_output_delay", "002D", R"({"delay":45})", "45"},
    {0x30, "lel_output", "05DC", R"({"current":1.5})"},
    {0x31, "ppm_output", "0FA0", R"({"current":4})"},
    {0x32, "hart_minimum", "0001", R"({"current":"from_1_25_ma"})", "from_1_25_ma"},
    {0x33, "hart_enabled", "0001", R"({"enabled":true})", "true"},
    {0x34, "sub_mode", "0040", R"({"bits":64})"},
    {0x35, "alignment", "0053", R"({"percent":83})"},
    {0x36, "hardware_revision", "4143", R"({"revision":"AC"})"},
    {0x37, "channel_2_function_errors", "0008", R"({"errors":8})"},
    {0x38, "channel_2_address_errors", "0009", R"({"errors":9})"},
    {0x39, "channel_2_crc_errors", "000A", R"({"errors":10})"},
    {0x3A, "channel_2_overrun_errors", "000B", R"({"errors":11})"},
    {0x3B, "channel_2_framing_errors", "000C", R"({"errors":12})"},
    {0x8D, "gas_id", "0073", R"({"gas":"propane_iec"})"},
    {0xAF, "event_flag", "0001", R"({"logged":true})"},
    {0xB0, "event_reset", "0001", R"({"bits":1})", "event_flag"},
    {0xB1, "run_time", "00015181", R"({"run_time":86401})", "86401"},
    {0xB3, "clock", "1A0C1F173B3A", R"({"time":"2026-12-31T23:59:58"})", "2026-12-31T23:59:58"},
    {0xB6, "power_cycled", "0001", R"({"power_cycled":true})"},
    {0xB7, "event_index", "0009", R"({"index":9})"},
    {0xB8, "warning_event", "00010002190102030405",
     R"({"run_time":65538,"time":"2025-01-02T03:04:05"})"},
    {0xBF, "warning_count", "000D", R"({"count":13})"},
    {0xC0, "alarm_event", "0000012C18060708090A",
     R"({"run_time":300,"time":"2024-06-07T08:09:10"})"},
    {0xC7, "alarm_count", "000E", R"({"count":14})"},
    {0xC8, "fault_event", "00000064170B0C0D0E0F0080",
     R"({"run_time":100,"time":"2023-11-12T13:14:15","faults":["zero"]})"},
    {0xCF, "fault_count", "000F", R"({"count":15})"},
    {0xD0, "maintenance_event", "000000C8160310111213",
     R"({"run_time":200,"time":"2022-03-16T17:18:19"})"},
    {0xD7, "maintenance_count", "0010", R"({"count":16})"},
    {0xD8, "calibration_event", "000001901504141516170002",
     R"({"run_time":400,"time":"2021-04-20T21:22:23","kind":"calibration"})"},
    {0xDF, "calibration_count", "0011", R"({"count":17})"},
});

TEST(Commands, EveryRegisterMatchesTheManual) {
  std::set<std::string> covered;
  const auto check_write = [&](const std::string& name, std::uint16_t first, const char* words,
                               const char* contents) {
    const request sent = typed_request(name, words);
    EXPECT_EQ(sent.command, first) << name;
    EXPECT_EQ(to_hex(sent.data), contents) << name;
    EXPECT_EQ(sent.data.size(), 2U * opir_command(name).info.registers) << name;
    covered.insert(name);
  };
  for (const register_fixture& row : fixtures) {
    const std::string name = std::string{"read_"} + row.name;
    const any_command& read = opir_command(name);
    const bytes contents = from_hex(row.contents);
    EXPECT_EQ(read.info.number, row.first) << name;
    EXPECT_EQ(2U * read.info.registers, contents.size()) << name;
    EXPECT_EQ(to_json(read.decode_reply(contents).fields), row.json) << name;
    covered.insert(name);
    if (row.words != nullptr)
      check_write(std::string{"write_"} + row.name, row.first, row.words, row.contents);
  }
  check_write("select_event", 0xB7, "9", "0009");
  check_write("reset_alarms", 0x16, "", "0000");
  check_write("clear_communication_errors", 0x2D, "channel_2", "0001");
  EXPECT_EQ(covered.size(), opir::make_plugin().commands.size());
}

TEST(Commands, RefuseValuesOutsideTheirLimits) {
  for (const auto& [name, words] :
       std::to_array<std::pair<const char*, const char*>>({{"write_mode", "start_up"},
                                                           {"write_channel_1_address", "0"},
                                                           {"write_channel_2_address", "248"},
                                                           {"write_channel_1_baud", "5"},
                                                           {"write_channel_1_format", "4"},
                                                           {"write_lel_alarm", "61 false false"},
                                                           {"write_lel_warning", "9 false false"},
                                                           {"write_ppm_warning", "39 false false"},
                                                           {"write_ppm_warning", "91 false false"},
                                                           {"write_beam_block_fault_delay", "3660"},
                                                           {"write_beam_block_fault_delay", "90"},
                                                           {"write_beam_block_output_delay", "61"},
                                                           {"select_event", "10"},
                                                           {"write_clock", "2100-01-01T00:00:00"},
                                                           {"write_clock", "2000-12-31T00:00:00"},
                                                           {"write_model", "1"}})) {
    try {
      typed_request(name, words);
      ADD_FAILURE() << name << ' ' << words;
    } catch (const error& failure) {
      EXPECT_EQ(failure.kind(), error_kind::bad_input) << failure.what();
    }
  }
}

TEST(Commands, NothingOnOfferReadsTheRegisterThatClearsTheCounters) {
  for (const bool single : {false, true}) {
    opir_rig bench;
    bench.instrument.refuse_block_reads(single);
    bench.instrument.attend_with_gas();
    unsigned reads = 0;
    bench.wire.watch([&](const modbus::frame_view& request) {
      if (is_write(request)) return;
      ++reads;
      const int first = request.data[0] * 256 + request.data[1];
      EXPECT_FALSE(first <= 0x2D && 0x2D < first + request.data[3]) << to_hex(request.data);
    });
    const auto call = [&](const std::string& name, const char* words) {
      bench.target.run(
          [&](session& unit) { return unit.call(opir_command(name), typed_request(name, words)); });
    };
    for (const any_procedure& each : bench.target.plugin().procedures) {
      const prepared_procedure ready = each.prepare({});
      bench.target.run([&](session& unit) { return ready.run(unit, bench.staff, {}); });
    }
    EXPECT_NE(bench.target.info().find("gas"), nullptr);
    EXPECT_FALSE(bench.target.read().empty());
    EXPECT_EQ(bench.target.status().category(), health::good);
    EXPECT_EQ(bench.target.events().size(), 3U);
    EXPECT_EQ(bench.link.scan({.to = {2}}).size(), 1U);
    for (const register_fixture& row : fixtures) {
      call(std::string{"read_"} + row.name, "");
      if (row.words != nullptr) call(std::string{"write_"} + row.name, row.words);
    }
    call("select_event", "9");
    call("reset_alarms", "");
    call("clear_communication_errors", "channel_1");
    EXPECT_GT(reads, fixtures.size());
  }
}

TEST(Commands, WriteNothingToAnotherModel) {
  opir_rig bench;
  unsigned writes = 0;
  count_writes(bench, writes);
  bench.instrument.content(0x04) = 4000;
  EXPECT_TRUE(
      is_error(bench.target.try_execute(opir::reset_alarms{}).error(), errc::wrong_device, "5500"));
  EXPECT_TRUE(is_error(bench.run(opir::zero{}).error(), errc::wrong_device));
  EXPECT_TRUE(is_error(bench.link.try_identify().error(), errc::wrong_device));
  EXPECT_EQ(writes, 0U);
}

TEST(Commands, KeepTheWarningAtOrBelowTheAlarm) {
  opir_rig bench;
  bench.target.execute(opir::write_lel_alarm{{.level = 40}});
  unsigned writes = 0;
  count_writes(bench, writes);
  EXPECT_TRUE(is_error(bench.target.try_execute(opir::write_lel_warning{{.level = 41}}).error(),
                       errc::invalid_value, "(40 %)"));
  EXPECT_TRUE(is_error(bench.target.try_execute(opir::write_lel_alarm{{.level = 29}}).error(),
                       errc::invalid_value, "(30 %)"));
  EXPECT_EQ(writes, 0U);
  bench.target.execute(opir::write_lel_warning{{.level = 40}});
  EXPECT_EQ(bench.instrument.content(0x19), 40);
}

TEST(Commands, ALatchedAlarmLocksTheRelaysUntilItIsReset) {
  opir_rig bench;
  bench.instrument.set_gas(70, 0);
  bench.target.execute(opir::reset_alarms{});
  bench.instrument.set_gas(0, 0);
  const opir::write_lel_alarm lower{{.level = 50}};
  EXPECT_TRUE(is_error(bench.target.try_execute(lower).error(), errc::refused, "reset the alarms"));
  bench.target.execute(opir::reset_alarms{});
  EXPECT_EQ(bench.target.execute(lower).level, 50);
}

TEST(Commands, AValueReadSinglyIsNotTorn) {
  opir_rig bench;
  bench.instrument.refuse_block_reads();
  bench.instrument.set_gas(26, 106);
  bench.wire.watch([&](const modbus::frame_view& request) {
    if (request.data[1] == 0x13) bench.instrument.set_gas(27, 106);
  });
  const auto amount = bench.target.execute(opir::read_ppm_value{}).gas;
  EXPECT_TRUE(amount == 65000 || amount == 67500) << amount;
}

TEST(Simulator, AnswersAsTheManualSays) {
  sim::ultima_opir5_device detector;
  struct exchange {
    std::uint8_t function;
    const char* request;
    int exception;
    const char* reply;
  };
  for (const exchange& row : std::to_array<exchange>({{3, "00040002", 0, "04157C2042"},
                                                      {3, "00190001", 0, "02001E"},
                                                      {4, "00040001", 1, ""},
                                                      {3, "01000001", 2, ""},
                                                      {6, "00040001", 2, ""},
                                                      {6, "000B0005", 3, ""},
                                                      {6, "0018001D", 3, ""},
                                                      {6, "001A005B", 3, ""},
                                                      {6, "002E003C", 0, "002E003C"},
                                                      {3, "002E0001", 0, "02003C"},
                                                      {3, "00200004", 0, "080003000000010002"},
                                                      {3, "002D0001", 0, "020000"},
                                                      {3, "00200001", 0, "020000"}})) {
    const bytes data = from_hex(row.request);
    const reply answered = detector.answer({{1}, row.function, data}, {}).value();
    EXPECT_EQ(answered.response_code, row.exception) << row.request;
    EXPECT_EQ(to_hex(answered.data), row.reply) << row.request;
  }
  const bytes delay = from_hex("002E0001");
  EXPECT_FALSE(detector.answer({modbus::broadcast_address, 6, delay}, {}));
  EXPECT_EQ(detector.content(0x2E), 60);
}

}  // namespace
}  // namespace hart::test
