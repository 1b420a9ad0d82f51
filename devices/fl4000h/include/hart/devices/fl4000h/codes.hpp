#pragma once

#include <hart/model/command.hpp>

namespace hart::fl4000h {

/// The FL4000H, as command 0 reports it.
inline constexpr device_model model{"fl4000h", 0xDF80};

/// What the detector is doing. This is its primary variable.
enum class operating_mode : std::uint8_t {
  start_up = 1,
  warning = 2,
  warning_and_alarm = 3,
  warning_latched = 4,
  alarm_latched = 5,
  warning_and_alarm_latched = 6,
  ready = 7,
  alarm_test = 10,
  optical_fault = 11,
  warning_latched_and_alarm = 12,
  test_lamp = 13,
  test_lamp_fire = 14,
};
BOOST_DESCRIBE_ENUM(operating_mode, start_up, warning, warning_and_alarm, warning_latched,
                    alarm_latched, warning_and_alarm_latched, ready, alarm_test, optical_fault,
                    warning_latched_and_alarm, test_lamp, test_lamp_fire)

/// The mode that a primary variable carries; empty unless it is a whole number from 0 to 255.
std::optional<operating_mode> mode_of(float primary_variable) noexcept;

/// Whether the mode is a flame warning or alarm, latched or not. A test is neither.
bool signals_flame(operating_mode mode) noexcept;

/// The bits of the first word of command 48, which the manual calls errors.
enum class fault : std::uint16_t {
  optical_fault = 0x0008,
  low_supply_voltage = 0x0010,
  data_flash = 0x0040,
  code_flash = 0x0080,
  reset_line_shorted = 0x8000,
};
BOOST_DESCRIBE_ENUM(fault, optical_fault, low_supply_voltage, data_flash, code_flash,
                    reset_line_shorted)

/// The sensors that fail the optical self-check, which the maker calls COPM.
enum class optical_flag : std::uint8_t {
  sensor_1 = 0x01,  ///< 2.2 um.
  sensor_2 = 0x02,  ///< 4.9 um.
  sensor_3 = 0x04,  ///< 4.3 um.
  sensor_4 = 0x08,  ///< 4.45 um.
  any_sensor = 0x80,
};
BOOST_DESCRIBE_ENUM(optical_flag, sensor_1, sensor_2, sensor_3, sensor_4, any_sensor)

/// The most urgent fault, or the cause of a logged one.
enum class fault_cause : std::uint8_t {
  none = 0,
  low_supply_voltage = 1,
  optical_fault = 2,
  reset_line_shorted = 3,
  flash_checksum = 4,
};
BOOST_DESCRIBE_ENUM(fault_cause, none, low_supply_voltage, optical_fault, reset_line_shorted,
                    flash_checksum)

/// How far the detector sees.
enum class sensitivity : std::uint8_t {
  high = 0,
  medium = 1,
  low = 2,
};
BOOST_DESCRIBE_ENUM(sensitivity, high, medium, low)

}  // namespace hart::fl4000h
