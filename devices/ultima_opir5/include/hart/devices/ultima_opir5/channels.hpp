#pragma once

#include <hart/devices/ultima_opir5/codes.hpp>

// When the address, speed or format of the channel in use is written, the session follows the
// detector and confirms the change. Errors: `errc::invalid_value`, with nothing written, if the
// link cannot follow or the address is taken; any later error says where the detector now is.
namespace hart::ultima_opir5 {

/// A unit address.
struct channel_address {
  std::uint16_t address{};

  void describe(fields& field) { field("address", address, {.min = 1, .max = 247}); }
};

/// A speed.
struct channel_speed {
  baud_rate baud{};

  void describe(fields& field) { field("baud", baud); }
};

/// A character format.
struct channel_format {
  data_format format{};

  void describe(fields& field) { field("format", format); }
};

/// A channel.
struct channel_choice {
  serial_channel channel{};

  void describe(fields& field) { field("channel", channel); }
};

/// Rolls over after 65535.
struct error_count {
  std::uint16_t errors{};

  void describe(fields& field) { field("errors", errors); }
};

/// Reads the unit address of channel 1.
struct read_channel_1_address {
  static constexpr command_info info =
      detail::reads(0x0009, "read_channel_1_address", "Reads the unit address of channel 1");
  using reply = channel_address;
};

/// Sets the unit address of channel 1.
struct write_channel_1_address : channel_address {
  static constexpr command_info info = detail::writes(
      0x0009, "write_channel_1_address", effect::action, "Sets the unit address of channel 1");
  using reply = channel_address;
};

/// Reads the speed of channel 1.
struct read_channel_1_baud {
  static constexpr command_info info =
      detail::reads(0x000B, "read_channel_1_baud", "Reads the speed of channel 1");
  using reply = channel_speed;
};

/// Sets the speed of channel 1.
struct write_channel_1_baud : channel_speed {
  static constexpr command_info info =
      detail::writes(0x000B, "write_channel_1_baud", effect::action, "Sets the speed of channel 1");
  using reply = channel_speed;
};

/// Reads the data format of channel 1.
struct read_channel_1_format {
  static constexpr command_info info =
      detail::reads(0x000C, "read_channel_1_format", "Reads the data format of channel 1");
  using reply = channel_format;
};

/// Sets the data format of channel 1.
struct write_channel_1_format : channel_format {
  static constexpr command_info info = detail::writes(
      0x000C, "write_channel_1_format", effect::action, "Sets the data format of channel 1");
  using reply = channel_format;
};

/// Reads the total of receive errors of channel 1.
struct read_channel_1_receive_errors {
  static constexpr command_info info = detail::reads(
      0x0020, "read_channel_1_receive_errors", "Reads the total of receive errors of channel 1");
  using reply = error_count;
};

/// Reads the function code errors of channel 1.
struct read_channel_1_function_errors {
  static constexpr command_info info = detail::reads(0x0022, "read_channel_1_function_errors",
                                                     "Reads the function code errors of channel 1");
  using reply = error_count;
};

/// Reads the register address errors of channel 1.
struct read_channel_1_address_errors {
  static constexpr command_info info = detail::reads(
      0x0023, "read_channel_1_address_errors", "Reads the register address errors of channel 1");
  using reply = error_count;
};

/// Reads the CRC errors of channel 1.
struct read_channel_1_crc_errors {
  static constexpr command_info info =
      detail::reads(0x0025, "read_channel_1_crc_errors", "Reads the CRC errors of channel 1");
  using reply = error_count;
};

/// Reads the overrun errors of channel 1.
struct read_channel_1_overrun_errors {
  static constexpr command_info info = detail::reads(0x0027, "read_channel_1_overrun_errors",
                                                     "Reads the overrun errors of channel 1");
  using reply = error_count;
};

/// Reads the framing errors of channel 1.
struct read_channel_1_framing_errors {
  static constexpr command_info info = detail::reads(0x0028, "read_channel_1_framing_errors",
                                                     "Reads the framing errors of channel 1");
  using reply = error_count;
};

/// Reads the unit address of channel 2.
struct read_channel_2_address {
  static constexpr command_info info =
      detail::reads(0x001D, "read_channel_2_address", "Reads the unit address of channel 2");
  using reply = channel_address;
};

/// Sets the unit address of channel 2.
struct write_channel_2_address : channel_address {
  static constexpr command_info info = detail::writes(
      0x001D, "write_channel_2_address", effect::action, "Sets the unit address of channel 2");
  using reply = channel_address;
};

/// Reads the speed of channel 2.
struct read_channel_2_baud {
  static constexpr command_info info =
      detail::reads(0x001E, "read_channel_2_baud", "Reads the speed of channel 2");
  using reply = channel_speed;
};

/// Sets the speed of channel 2.
struct write_channel_2_baud : channel_speed {
  static constexpr command_info info =
      detail::writes(0x001E, "write_channel_2_baud", effect::action, "Sets the speed of channel 2");
  using reply = channel_speed;
};

/// Reads the data format of channel 2.
struct read_channel_2_format {
  static constexpr command_info info =
      detail::reads(0x001F, "read_channel_2_format", "Reads the data format of channel 2");
  using reply = channel_format;
};

/// Sets the data format of channel 2.
struct write_channel_2_format : channel_format {
  static constexpr command_info info = detail::writes(
      0x001F, "write_channel_2_format", effect::action, "Sets the data format of channel 2");
  using reply = channel_format;
};

/// Reads the total of receive errors of channel 2.
struct read_channel_2_receive_errors {
  static constexpr command_info info = detail::reads(
      0x0029, "read_channel_2_receive_errors", "Reads the total of receive errors of channel 2");
  using reply = error_count;
};

/// Reads the function code errors of channel 2.
struct read_channel_2_function_errors {
  static constexpr command_info info = detail::reads(0x0037, "read_channel_2_function_errors",
                                                     "Reads the function code errors of channel 2");
  using reply = error_count;
};

/// Reads the register address errors of channel 2.
struct read_channel_2_address_errors {
  static constexpr command_info info = detail::reads(
      0x0038, "read_channel_2_address_errors", "Reads the register address errors of channel 2");
  using reply = error_count;
};

/// Reads the CRC errors of channel 2.
struct read_channel_2_crc_errors {
  static constexpr command_info info =
      detail::reads(0x0039, "read_channel_2_crc_errors", "Reads the CRC errors of channel 2");
  using reply = error_count;
};

/// Reads the overrun errors of channel 2.
struct read_channel_2_overrun_errors {
  static constexpr command_info info = detail::reads(0x003A, "read_channel_2_overrun_errors",
                                                     "Reads the overrun errors of channel 2");
  using reply = error_count;
};

/// Reads the framing errors of channel 2.
struct read_channel_2_framing_errors {
  static constexpr command_info info = detail::reads(0x003B, "read_channel_2_framing_errors",
                                                     "Reads the framing errors of channel 2");
  using reply = error_count;
};

/// Reads the second copy of the CRC errors of channel 1.
struct read_channel_1_crc_low_errors {
  static constexpr command_info info =
      detail::reads(0x0026, "read_channel_1_crc_low_errors",
                    "Reads the second copy of the CRC errors of channel 1");
  using reply = error_count;
};

/// Clears the error counters of a channel. There is no read: reading clears them too.
struct clear_communication_errors : channel_choice {
  static constexpr command_info info =
      detail::writes(0x002D, "clear_communication_errors", effect::action,
                     "Clears the error counters of a channel");
  using reply = channel_choice;
};

}  // namespace hart::ultima_opir5
