#pragma once

#include <hart/devices/ultima_opir5.hpp>
#include <hart/modbus/session.hpp>

namespace hart::ultima_opir5::detail {

/// How far a steady reading may wander, in percent of full scale.
inline constexpr int flicker = 2;

task<value> read_info(session& device);
task<std::vector<reading>> read_values(session& device);
task<status_report> read_status(session& device);
task<std::vector<event>> read_events(session& device);
std::vector<setting> list_settings();
task<safety_state> look(session& device, const safety_state* before);

/// The names that the modes have in `safety_state::held`. An alignment runs on into a zero.
inline constexpr const char* held_by_zero = "zero_or_align";
inline constexpr const char* held_by_gas_check = "gas_check";

/// What says whether the readings can be trusted.
struct detector_state {
  flags<operating_mode> mode;
  flags<fault> faults;
  flags<fault> quick_faults;
};

/// The LEL·m alarm, the LEL·m warning and the ppm·m warning.
using relay_settings = std::array<lel_relay, 3>;

/// Both scales, in one request.
task<gas_levels> read_levels(session& device);

/// The mode and the delayed faults, in one request.
task<detector_state> read_mode_and_faults(session& device);

/// All three, in one request.
task<relay_settings> read_relay_settings(session& device);

/// Each relay's level beside the reading that it follows.
std::vector<alarm_gauge> gauges_of(gas_levels levels, const relay_settings& relays);

/// The faults in which the readings are invalid, whether or not their delay has passed.
std::vector<condition> failures_in(const detector_state& state);

/// A condition for each fault, and for any mode but run.
std::vector<condition> conditions_of(const detector_state& state);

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
