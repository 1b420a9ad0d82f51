#pragma once

#include <hart/devices/ultima_opir5.hpp>
#include <hart/modbus/session.hpp>

namespace hart::ultima_opir5::detail {

task<value> read_info(session& device);
task<std::vector<reading>> read_values(session& device);
task<status_report> read_status(session& device);
task<std::vector<event>> read_events(session& device);
std::vector<setting> list_settings();

/// Both scales, in one request.
task<gas_levels> read_levels(session& device);

/// The faults' descriptions, on one line.
std::string in_words(flags<fault> faults);

/// Whether a write that drew this exception may take effect all the same.
constexpr bool may_take_effect(std::uint8_t exception) {
  const modbus::exception_code code{exception};
  return code == modbus::exception_code::acknowledge ||
         code == modbus::exception_code::device_failure;
}

/// Whether the register holds the address, speed or format of a channel.
bool is_channel_setting(std::uint16_t address);

/// Writes such a register, and follows the detector if the channel is the one in use.
task<reply> write_channel_setting(modbus::unit_session& unit, const command_info& command,
                                  request sent);

/// `line` with the speed and format of a channel. Both codes must have names.
serial_settings with_channel(serial_settings line, baud_rate baud, data_format format);

}  // namespace hart::ultima_opir5::detail
