#pragma once

#include <hart/commands/additional_status.hpp>
#include <hart/devices/xgardiq/codes.hpp>

namespace hart::xgardiq {

/// Byte 0 of command 48.
enum class operation_flag : std::uint8_t {
  start_up = 0x01,
  gas_alarm_1 = 0x02,
  gas_alarm_2 = 0x04,
  output_held = 0x08,  ///< By an inhibit, or in multidrop.
  ramp_active = 0x10,
  relays_inhibited = 0x20,
  alarm_relay_test = 0x40,
  fault_relay_test = 0x80,
};
BOOST_DESCRIBE_ENUM(operation_flag, start_up, gas_alarm_1, gas_alarm_2, output_held, ramp_active,
                    relays_inhibited, alarm_relay_test, fault_relay_test)

/// Bytes 1 and 2.
enum class hardware_flag : std::uint16_t {
  sensor_hardware_fault = 0x0100,
  transmitter_hardware_fault = 0x0200,
  sensor_firmware_fault = 0x0400,
  transmitter_firmware_fault = 0x0800,
  undefined_sensor_fault = 0x1000,
  production_incomplete = 0x4000,
  output_feedback_failure = 0x8000,
  sensor_failure = 0x0001,
  watchdog_test_failure = 0x0002,
  sensor_configuration_version = 0x0008,
  sensor_missing = 0x0010,
  calibration_required = 0x0080,
};
BOOST_DESCRIBE_ENUM(hardware_flag, sensor_hardware_fault, transmitter_hardware_fault,
                    sensor_firmware_fault, transmitter_firmware_fault, undefined_sensor_fault,
                    production_incomplete, output_feedback_failure, sensor_failure,
                    watchdog_test_failure, sensor_configuration_version, sensor_missing,
                    calibration_required)

/// Bytes 3 to 5.
enum class measurement_flag : std::uint32_t {
  sensor_calibration_data_error = 0x020000,
  sensor_characterisation_error = 0x040000,
  sensor_temperature = 0x200000,
  zero_error = 0x400000,
  span_error = 0x800000,
  optics_obscured = 0x000100,
  over_gassed = 0x000200,
  output_calibration_error = 0x001000,
  transmitter_characterisation_error = 0x002000,
  low_supply_voltage = 0x000001,
  high_supply_voltage = 0x000002,
  transmitter_temperature = 0x000004,
  transmitter_system_error = 0x000008,
  sensor_system_warning = 0x000010,
  event_log_corrupt = 0x000020,
  event_log_busy = 0x000040,
};
BOOST_DESCRIBE_ENUM(measurement_flag, sensor_calibration_data_error, sensor_characterisation_error,
                    sensor_temperature, zero_error, span_error, optics_obscured, over_gassed,
                    output_calibration_error, transmitter_characterisation_error,
                    low_supply_voltage, high_supply_voltage, transmitter_temperature,
                    transmitter_system_error, sensor_system_warning, event_log_corrupt,
                    event_log_busy)

/// Bytes 14 and 15.
enum class service_flag : std::uint16_t {
  display_missing = 0x0100,
  display_hardware_fault = 0x0200,
  display_firmware_fault = 0x0400,
  language_data_lost = 0x0800,
  display_temperature = 0x1000,
  display_system_warning = 0x2000,
  bias_battery_failure = 0x8000,
  sensor_changed_other_gas = 0x0001,
  sensor_changed_same_gas = 0x0002,
  sensor_not_accepted = 0x0004,
  optics_nearly_obscured = 0x0008,
  clock_failure = 0x0020,
  calibration_due = 0x0040,
  calibration_due_soon = 0x0080,
};
BOOST_DESCRIBE_ENUM(service_flag, display_missing, display_hardware_fault, display_firmware_fault,
                    language_data_lost, display_temperature, display_system_warning,
                    bias_battery_failure, sensor_changed_other_gas, sensor_changed_same_gas,
                    sensor_not_accepted, optics_nearly_obscured, clock_failure, calibration_due,
                    calibration_due_soon)

/// Byte 16.
enum class upkeep_flag : std::uint8_t {
  bump_test_due = 0x01,
  fault_relay_inhibited = 0x02,
  internal_data_error = 0x08,
  safety_data_lost = 0x10,
  configuration_download_failed = 0x20,
};
BOOST_DESCRIBE_ENUM(upkeep_flag, bump_test_due, fault_relay_inhibited, internal_data_error,
                    safety_data_lost, configuration_download_failed)

/// Bytes 0 and 1 of command 156: the +ve Safety status.
enum class safety_flag : std::uint16_t {
  pellistor_saver_occurred = 0x0100,
  optics_obscured = 0x0200,
  optics_nearly_obscured = 0x0400,
  under_range = 0x0800,
  over_gassed = 0x1000,
  sensor_too_cold = 0x2000,
  sensor_too_hot = 0x4000,
  calibration_due_soon = 0x8000,
  bump_test_due = 0x0001,
  configuration_update_failed = 0x0002,
  loop_mode_disabled = 0x0004,
  outputs_inhibited = 0x0008,
  fault_state = 0x0010,
  warning_state = 0x0020,
  calibration_due = 0x0040,
};
BOOST_DESCRIBE_ENUM(safety_flag, pellistor_saver_occurred, optics_obscured, optics_nearly_obscured,
                    under_range, over_gassed, sensor_too_cold, sensor_too_hot, calibration_due_soon,
                    bump_test_due, configuration_update_failed, loop_mode_disabled,
                    outputs_inhibited, fault_state, warning_state, calibration_due)

/// The bits that commands 48 and 156 have in common.
struct status_bits {
  flags<operation_flag> operation{};
  flags<hardware_flag> hardware{};
  flags<measurement_flag> measurement{};
  flags<service_flag> service{};
  std::optional<flags<upkeep_flag>> upkeep{};  ///< Command 156 may leave it out.

  /// Whether either gas alarm is on.
  [[nodiscard]] bool in_alarm() const noexcept {
    return operation.has(operation_flag::gas_alarm_1) || operation.has(operation_flag::gas_alarm_2);
  }

  void describe(fields& field) {
    describe_head(field);
    describe_tail(field);
  }

 protected:
  /// Bytes 0 to 5 of command 48.
  void describe_head(fields& field) {
    field("operation", operation);
    field("hardware", hardware);
    field("measurement", measurement, {.size = 3});
  }

  /// Bytes 14 to 16 of command 48.
  void describe_tail(fields& field) {
    field("service", service);
    field("upkeep", upkeep);
  }
};

/// Command 48, in this detector's layout.
struct read_additional_status : hart::read_additional_status {
  /// Bytes 6 to 13 have their standard meanings.
  struct reply : status_bits {
    flags<hart::extended_status> extended_status{};
    std::uint8_t operating_mode{};
    flags<standard_status_0> status_0{};
    flags<standard_status_1> status_1{};
    flags<analogue_channel> saturated_channels{};
    flags<standard_status_2> status_2{};
    flags<standard_status_3> status_3{};
    flags<analogue_channel> fixed_channels{};

    void describe(fields& field) {
      describe_head(field);
      field("extended_status", extended_status);
      field("operating_mode", operating_mode);
      field("status_0", status_0);
      field("status_1", status_1);
      field("saturated_channels", saturated_channels);
      field("status_2", status_2);
      field("status_3", status_3);
      field("fixed_channels", fixed_channels);
      describe_tail(field);
    }
  };
};

/// Command 156. Only this tells an inhibit from multidrop.
struct read_full_status {
  static constexpr command_info info = detail::own(156, "read_full_status", effect::read,
                                                   "Reads the status, with the +ve Safety bits");

  struct reply : status_bits {
    flags<safety_flag> safety{};

    void describe(fields& field) {
      field("safety", safety);
      status_bits::describe(field);
    }
  };
};

}  // namespace hart::xgardiq
