#pragma once

#include <hart/model/error.hpp>
#include <hart/model/message.hpp>

#include <boost/describe/enum.hpp>

// Modbus RTU frames. In a `request` or `reply`, `command` is the function code, `data` is the rest
// of the PDU, and `response_code` is the exception code, or 0.
namespace hart::modbus {

/// Which device on a bus: 1 to 247, or 0 for a broadcast write.
struct unit_address {
  static constexpr unsigned highest = 247;  ///< Those above it are reserved.
  unsigned number = 1;

  friend bool operator==(unit_address, unit_address) = default;
};

/// Reaches every unit, and none answers.
inline constexpr unit_address broadcast_address{0};

/// The functions that have typed requests.
enum class function : std::uint8_t {
  read_holding_registers = 3,
  read_input_registers = 4,
  write_register = 6,
  write_registers = 16,
};
BOOST_DESCRIBE_ENUM(function, read_holding_registers, read_input_registers, write_register,
                    write_registers)

/// Why a unit refused.
enum class exception_code : std::uint8_t {
  illegal_function = 1,
  illegal_data_address = 2,
  illegal_data_value = 3,
  device_failure = 4,
  acknowledge = 5,
  device_busy = 6,
  memory_parity_error = 8,
  gateway_path_unavailable = 10,
  gateway_target_silent = 11,
};
BOOST_DESCRIBE_ENUM(exception_code, illegal_function, illegal_data_address, illegal_data_value,
                    device_failure, acknowledge, device_busy, memory_parity_error,
                    gateway_path_unavailable, gateway_target_silent)

/// What an exception code means, in words.
std::string exception_meaning(std::uint8_t code);

/// The exception behind an `errc::refused`; empty for any other failure.
std::optional<exception_code> exception_of(const error& failure) noexcept;

/// In bytes, from the unit's address through the CRC.
inline constexpr std::size_t longest_frame = 256;

/// A frame whose CRC holds. It views the bytes that it was parsed from.
struct frame_view {
  unit_address unit;
  std::uint8_t function = 0;  ///< With bit 7 set in an exception reply.
  byte_view data;
};

/// A frame as it goes on the wire, with its CRC.
/// Errors: throws `errc::value_too_large` if the unit or the data does not fit.
bytes encode_frame(unit_address unit, std::uint8_t function, byte_view data);

/// All of `raw` as one frame.
/// Errors: `errc::damaged_reply` if it is too short or its CRC is wrong.
result<frame_view> parse_frame(byte_view raw);

/// The number.
inline std::string to_string(unit_address unit) { return std::to_string(unit.number); }

/// Its unit and function. The data is left out, as it may hold a password.
inline std::string to_string(const frame_view& shown) {
  return fmt::format("unit {} function {}", shown.unit.number, shown.function);
}

}  // namespace hart::modbus

template <>
struct fmt::formatter<hart::modbus::unit_address>
    : hart::detail::to_string_formatter<hart::modbus::unit_address> {};

template <>
struct fmt::formatter<hart::modbus::frame_view>
    : hart::detail::to_string_formatter<hart::modbus::frame_view> {};
