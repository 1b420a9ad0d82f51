#pragma once

#include <hart/model/command.hpp>

namespace hart::ultima_opir5 {

/// The Ultima OPIR-5, whose type is its model number.
inline constexpr device_model model{"ultima-opir-5", 5500, protocol::modbus};

/// What the detector is doing. It watches the path only in `run`.
enum class operating_mode : std::uint16_t {
  run = 0x0001,
  zero = 0x0004,
  start_up = 0x0040,
  align = 0x0100,
  gas_check = 0x0200
};
BOOST_DESCRIBE_ENUM(operating_mode, run, zero, start_up, align, gas_check)

/// A bit of the fault registers and of a fault event.
enum class fault : std::uint16_t {
  partial_beam_block = 0x0001,
  dirty_lens = 0x0002,
  beam_block = 0x0004,
  high_ir = 0x0008,
  wire_short = 0x0010,
  low_supply_voltage = 0x0020,
  calibration = 0x0040,
  zero = 0x0080,
  gas_left = 0x0100,
  over_temperature = 0x0200,
  transmitter = 0x0400,
  heater = 0x0800,
  setup_menu = 0x1000,
  miscellaneous = 0x2000,
  excess_drift = 0x4000,
  memory_checksum = 0x8000,
};
BOOST_DESCRIBE_ENUM(fault, partial_beam_block, dirty_lens, beam_block, high_ir, wire_short,
                    low_supply_voltage, calibration, zero, gas_left, over_temperature, transmitter,
                    heater, setup_menu, miscellaneous, excess_drift, memory_checksum)

/// The gas and standard that the detector is calibrated for.
enum class gas_type : std::uint16_t {
  methane_iso = 100,
  propane_iso = 101,
  methane_iec = 114,
  propane_iec = 115
};
BOOST_DESCRIBE_ENUM(gas_type, methane_iso, propane_iso, methane_iec, propane_iec)

/// A scale of gas along the path.
enum class gas_unit : std::uint16_t { lel_m, ppm_m };
BOOST_DESCRIBE_ENUM(gas_unit, lel_m, ppm_m)

/// The speed of a serial channel.
enum class baud_rate : std::uint16_t { baud_2400, baud_4800, baud_9600, baud_19200, baud_38400 };
BOOST_DESCRIBE_ENUM(baud_rate, baud_2400, baud_4800, baud_9600, baud_19200, baud_38400)

/// The data bits, parity and stop bits of a serial channel.
enum class data_format : std::uint16_t { format_8n1, format_8e1, format_8o1, format_8n2 };
BOOST_DESCRIBE_ENUM(data_format, format_8n1, format_8e1, format_8o1, format_8n2)

/// One of the two serial channels.
enum class serial_channel : std::uint16_t { channel_1, channel_2 };
BOOST_DESCRIBE_ENUM(serial_channel, channel_1, channel_2)

/// The least that the analogue output of a detector with HART falls to.
enum class minimum_current : std::uint16_t { from_3_5_ma, from_1_25_ma };
BOOST_DESCRIBE_ENUM(minimum_current, from_3_5_ma, from_1_25_ma)

/// What `write_event_reset` clears.
enum class event_reset : std::uint16_t { all_logs, event_flag };
BOOST_DESCRIBE_ENUM(event_reset, all_logs, event_flag)

/// What an entry of the calibration log records.
enum class calibration_kind : std::uint16_t { zero = 1, calibration = 2 };
BOOST_DESCRIBE_ENUM(calibration_kind, zero, calibration)

/// A register whose bits the manual does not explain.
struct raw_register {
  std::uint16_t bits{};

  void describe(fields& field) { field("bits", bits); }
};

namespace detail {

inline constexpr std::array relay_responses{
    response_text{3,
                  "the value is not allowed, or an alarm or warning is present: wait for the gas "
                  "to clear, and reset the alarms"}};
inline constexpr std::array mode_responses{response_text{
    3, "that mode cannot be entered now; run mode needs less than 5 % of full scale"}};

constexpr command_info reads(std::uint16_t first, std::string_view name, std::string_view summary,
                             std::uint8_t count = 1) {
  return {first, name, effect::read, summary, {}, &model, count};
}

constexpr command_info writes(std::uint16_t first, std::string_view name, effect risk,
                              std::string_view summary, std::uint8_t count = 1,
                              std::span<const response_text> responses = {}) {
  return {first, name, risk, summary, responses, &model, count};
}

}  // namespace detail
}  // namespace hart::ultima_opir5
