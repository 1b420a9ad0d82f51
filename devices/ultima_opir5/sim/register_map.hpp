#pragma once

#include <chrono>
#include <cstdint>

// The simulator's own copy of the addresses, so that a slip in a command cannot agree with itself.
namespace hart::sim::opir {

enum address : std::uint16_t {
  output_1 = 0x00,
  mode = 0x01,
  faults = 0x02,
  model = 0x04,
  software = 0x05,
  beam_block = 0x06,
  address_1 = 0x09,
  ratio = 0x0A,
  baud_1 = 0x0B,
  format_1 = 0x0C,
  ppm_level = 0x0D,
  lel_level = 0x0E,
  ppm_high = 0x12,
  ppm_low = 0x13,
  alarm_reset = 0x16,
  quick_faults = 0x17,
  lel_alarm = 0x18,
  lel_warning = 0x19,
  ppm_warning = 0x1A,
  lel_ratio = 0x1C,
  address_2 = 0x1D,
  baud_2 = 0x1E,
  format_2 = 0x1F,
  errors_1 = 0x20,
  function_errors_1 = 0x22,
  address_errors_1 = 0x23,
  crc_errors_1 = 0x25,
  crc_low_errors_1 = 0x26,
  errors_2 = 0x29,
  display_high = 0x2A,
  display_low = 0x2B,
  output_2 = 0x2C,
  clear_errors = 0x2D,
  fault_delay = 0x2E,
  output_delay = 0x2F,
  lel_output = 0x30,
  ppm_output = 0x31,
  hart_minimum = 0x32,
  hart_enabled = 0x33,
  alignment = 0x35,
  hardware = 0x36,
  function_errors_2 = 0x37,
  address_errors_2 = 0x38,
  crc_errors_2 = 0x39,
  framing_errors_2 = 0x3B,
  gas_id = 0x8D,
  event_flag = 0xAF,
  event_reset = 0xB0,
  run_time_high = 0xB1,
  run_time_low = 0xB2,
  year_month = 0xB3,
  day_hour = 0xB4,
  minute_second = 0xB5,
  clock_unset = 0xB6,
  event_index = 0xB7,
  first_log = 0xB8,
  last = 0xDF,
};

enum verdict : std::uint8_t { accepted, bad_function, bad_address, bad_value };

inline constexpr std::chrono::sys_days epoch{std::chrono::year{2000} / 1 / 1};

/// The register that holds the number of events in a log, or the `part` of its selected entry.
constexpr std::uint16_t log_register(std::size_t log, std::size_t part = 7) {
  return static_cast<std::uint16_t>(first_log + 8 * log + part);
}

}  // namespace hart::sim::opir
