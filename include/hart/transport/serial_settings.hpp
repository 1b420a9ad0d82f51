#pragma once

#include <hart/model/format.hpp>
#include <hart/model/scheduler.hpp>
#include <hart/transport/link_string.hpp>

#include <boost/describe/enum.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>

namespace hart {

/// The bit that follows the eight data bits.
enum class parity : std::uint8_t { none, odd, even };
BOOST_DESCRIBE_ENUM(parity, none, odd, even)

/// Which state of RTS switches the transmitter on.
enum class rts_polarity : std::uint8_t {
  normal,    ///< Asserted while sending.
  inverted,  ///< Asserted while listening.
};
BOOST_DESCRIBE_ENUM(rts_polarity, normal, inverted)

/// How a port is set up. The defaults are HART's: 1200 bit/s, 8O1.
struct serial_settings {
  unsigned baud = 1200;
  hart::parity parity = hart::parity::odd;
  unsigned stop_bits = 1;  ///< 1 or 2.
  bool rts = false;        ///< Key the transmitter with RTS. Most USB modems key themselves.
  rts_polarity polarity = rts_polarity::normal;
  std::chrono::milliseconds rts_lead{5};  ///< From keying to the first bit: five bits of carrier.
  std::chrono::milliseconds rts_tail{0};  ///< From the last stop bit to releasing the key.
  bool dtr = true;                        ///< Assert DTR, which feeds port-powered modems.

  /// In place of `rts`, the kernel switches an RS-485 transmitter, by the same polarity and times.
  bool rs485 = false;

  friend bool operator==(const serial_settings&, const serial_settings&) = default;
};

/// How long `characters` take on the line, rounded up. `settings.baud` must not be zero.
[[nodiscard]] duration wire_time(const serial_settings& settings, std::size_t characters);

/// `settings`, changed by the options `rts`, `rts_polarity`, `rts_lead`, `rts_tail` and `dtr`.
/// Any `rts_` option switches keying on.
/// Errors: throws `errc::invalid_link`.
[[nodiscard]] serial_settings read_serial_options(link_string& link, serial_settings settings = {});

/// The speed and the character format, such as "1200 8O1".
std::string to_string(const serial_settings& settings);

}  // namespace hart

template <>
struct fmt::formatter<hart::serial_settings>
    : hart::detail::to_string_formatter<hart::serial_settings> {};
