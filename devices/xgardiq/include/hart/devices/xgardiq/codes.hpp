#pragma once

#include <hart/model/command.hpp>

namespace hart::xgardiq {

/// The XgardIQ, as command 0 reports it.
inline constexpr device_model model{"xgardiq", 0xE0FC};

/// The codes of its device variables. The first four are also PV, SV, TV and QV.
namespace variable {
inline constexpr std::uint8_t gas = 0;                      ///< In the sensor's units.
inline constexpr std::uint8_t obscuration = 1;              ///< Of an infrared sensor, in percent.
inline constexpr std::uint8_t supply_voltage = 2;           ///< In volts.
inline constexpr std::uint8_t unsuppressed_gas = 3;         ///< Scaled to any chosen cross gas.
inline constexpr std::uint8_t sensor_temperature = 4;       ///< In degrees Celsius.
inline constexpr std::uint8_t transmitter_temperature = 5;  ///< In degrees Celsius.
}  // namespace variable

/// How long an inhibit, a fixed current or a disabled pellistor saver lasts unless it is renewed.
inline constexpr std::chrono::minutes override_lifetime{15};

/// How long after the last message an unlocked detector locks itself.
inline constexpr std::chrono::minutes unlock_lifetime{5};

namespace detail {

inline constexpr response_text locked{7, "it is locked: send the password with `unlock` first"};
inline constexpr response_text starting{16, "it is still starting up"};
inline constexpr std::array write_responses{locked};
inline constexpr std::array control_responses{locked, starting};

constexpr command_info own(std::uint16_t number, std::string_view name, effect worst,
                           std::string_view summary,
                           std::span<const response_text> responses = {}) {
  return {number, name, worst, summary, responses, &model};
}

}  // namespace detail
}  // namespace hart::xgardiq
