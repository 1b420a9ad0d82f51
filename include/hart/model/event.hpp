#pragma once

#include <hart/model/codec.hpp>

namespace hart {

/// One entry of an instrument's event logs.
struct event {
  std::string log;     ///< snake_case, and stable: `alarm`, `fault`.
  unsigned index = 0;  ///< Its place in that log; 0 is the newest.
  /// By the device's clock, which may never have been set. Empty if the date is impossible.
  std::optional<date_time> time{};
  std::optional<std::chrono::seconds> run_time{};  ///< How long the device had been running.
  std::string description{};
  value details{value::record{}};  ///< The entry's own fields, such as its code.
};

/// A record of the six members, with null for what is not known.
value to_value(const event& logged);

/// Time, log and description, on one line.
std::string to_string(const event& logged);

/// A header and a line for each event, as RFC 4180 has it. No cell can pass for a formula.
std::string to_csv(std::span<const event> events);

}  // namespace hart

template <>
struct fmt::formatter<hart::event> : hart::detail::to_string_formatter<hart::event> {};
