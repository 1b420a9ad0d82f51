#pragma once

#include <hart/frame/frame.hpp>

#include <cstdint>
#include <string>

namespace hart {

/// The response codes that mean the same for every command.
namespace response_code {
inline constexpr std::uint8_t success = 0;                      ///< Done, without a warning.
inline constexpr std::uint8_t invalid_selection = 2;            ///< A code that it lacks.
inline constexpr std::uint8_t too_large = 3;                    ///< A value is above its limit.
inline constexpr std::uint8_t too_small = 4;                    ///< A value is below its limit.
inline constexpr std::uint8_t too_few_bytes = 5;                ///< The request is too short.
inline constexpr std::uint8_t device_specific_error = 6;        ///< See its manual.
inline constexpr std::uint8_t write_protected = 7;              ///< By a switch or a password.
inline constexpr std::uint8_t access_restricted = 16;           ///< By a lock, or by its mode.
inline constexpr std::uint8_t invalid_variable = 17;            ///< No variable has that code.
inline constexpr std::uint8_t invalid_unit = 18;                ///< It does not suit the value.
inline constexpr std::uint8_t busy = 32;                        ///< Nothing was done: ask again.
inline constexpr std::uint8_t delayed_response_initiated = 33;  ///< Begun: ask again.
inline constexpr std::uint8_t delayed_response_running = 34;    ///< Not yet done: ask again.
inline constexpr std::uint8_t delayed_response_dead = 35;       ///< Begun, but it failed.
inline constexpr std::uint8_t delayed_response_conflict = 36;   ///< Another one is under way.
inline constexpr std::uint8_t not_implemented = 64;             ///< The device lacks the command.
}  // namespace response_code

/// Whether the request was not carried out. Any other code but 0 is a warning, with usable data.
constexpr bool is_refusal(std::uint8_t code) noexcept {
  const bool warning = code == 8 || code == 14 || (code >= 24 && code <= 27) || code == 30 ||
                       code == 31 || (code >= 96 && code <= 127);
  return code != response_code::success && !warning;
}

/// What the first status byte means, where the command gives it no meaning of its own.
std::string standard_meaning(std::uint8_t code);

}  // namespace hart
