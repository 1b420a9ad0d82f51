#pragma once

#include <hart/model/command.hpp>

namespace hart::observer_i {

/// Manufacturer 0xDF, type 0x96.
inline constexpr device_model model{"observer-i", 0xDF96};

/// What the detector is doing. Each mode has a bit of its own, so they are read as a set.
enum class operating_mode : std::uint16_t {
  start_up = 0x0001,
  operational = 0x0002,
  acoustic_test = 0x0004,
  calibration = 0x0008,
  fault = 0x0010,
  set_up = 0x0020,
  sb100_test = 0x0040,
  alarm_test = 0x0080,
  calibration_pending = 0x0100,
  piezo_calibration = 0x0200,
  alarm = 0x0400,
  show_revision = 0x0800,
};
BOOST_DESCRIBE_ENUM(operating_mode, start_up, operational, acoustic_test, calibration, fault,
                    set_up, sb100_test, alarm_test, calibration_pending, piezo_calibration, alarm,
                    show_revision)

/// The sub-mode while calibrating.
enum class calibration_step : std::uint16_t {
  apply_tester = 0x0001,  ///< It waits for the sound of the 1701 tester.
  in_progress = 0x0002,
  adjusting = 0x0004,
  ok = 0x0008,
  failed = 0x0010,
};
BOOST_DESCRIBE_ENUM(calibration_step, apply_tester, in_progress, adjusting, ok, failed)

/// The bits of the error status, the priority fault and the fault log.
enum class fault : std::uint16_t {
  low_supply_voltage = 0x0001,
  acoustic = 0x0004,
  remote_alarm_line = 0x0010,
  remote_reset_line = 0x0020,
  magnet_switch = 0x0040,
  internal_voltage = 0x0080,
  major_memory = 0x0100,
  user_memory = 0x0200,
  hart_memory = 0x0400,
  event_memory = 0x0800,
  peak_level_low = 0x1000,  ///< A status, not a failure.
};
BOOST_DESCRIBE_ENUM(fault, low_supply_voltage, acoustic, remote_alarm_line, remote_reset_line,
                    magnet_switch, internal_voltage, major_memory, user_memory, hart_memory,
                    event_memory, peak_level_low)

/// Byte 6 of command 48, which is not HART's extended status here.
enum class alert : std::uint8_t { maintenance_required = 0x01, alarm_or_warning = 0x02 };
BOOST_DESCRIBE_ENUM(alert, maintenance_required, alarm_or_warning)

/// How a leak is told from other sound.
enum class detection_mode : std::uint8_t { classic, enhanced };
BOOST_DESCRIBE_ENUM(detection_mode, classic, enhanced)

/// How low the loop current goes while the detector is not measuring.
enum class current_range : std::uint8_t { from_3_5_ma, from_1_25_ma };
BOOST_DESCRIBE_ENUM(current_range, from_3_5_ma, from_1_25_ma)

/// What the loop current shows in enhanced mode.
enum class enhanced_output : std::uint8_t {
  discrete_level = 1,  ///< 4 to 12 mA for 40 to 120 dB, 16 mA for a warning, 20 mA for an alarm.
  discrete = 2,        ///< 4 mA, 16 mA for a warning, 20 mA for an alarm.
  full_level = 3,      ///< 4 to 20 mA for 40 to 120 dB.
};
BOOST_DESCRIBE_ENUM(enhanced_output, discrete_level, discrete, full_level)

/// What the maintenance log records.
enum class maintenance_kind : std::uint16_t {
  acoustic_test = 4,
  alarm_test = 8,
  piezo_calibration = 9,
  sb100_test = 10,
};
BOOST_DESCRIBE_ENUM(maintenance_kind, acoustic_test, alarm_test, piezo_calibration, sb100_test)

/// How a calibration ended.
enum class calibration_result : std::uint8_t { ok = 4, adjusted = 5, failed = 6 };
BOOST_DESCRIBE_ENUM(calibration_result, ok, adjusted, failed)

namespace detail {
inline constexpr std::array restricted_responses{
    response_text{16, "access restricted: see the detector's mode with `hartctl status`"}};
}  // namespace detail

}  // namespace hart::observer_i
