#pragma once

#include <hart/model/codec.hpp>

namespace hart {

/// A NAMUR NE 107 category, in rising order of urgency.
enum class health : std::uint8_t {
  good,
  maintenance_required,  ///< The value is still valid.
  out_of_specification,  ///< The value is uncertain.
  function_check,        ///< The value is invalid for the time being.
  failure,               ///< The value is invalid.
};
BOOST_DESCRIBE_ENUM(health, good, maintenance_required, out_of_specification, function_check,
                    failure)

/// Something that a device reports about itself.
struct condition {
  std::string name;                ///< snake_case, and stable.
  health category = health::good;  ///< `good` for mere information.
  std::string description;
  std::string advice;  ///< What to do about it; may be empty.
};

/// Gas, flame or a level past its limit. The device is doing its job, so this is not its health.
struct process_alarm {
  std::string name;  ///< snake_case, and stable.
  std::string description;
  /// Such an alarm stops a procedure. Any other, such as a level's, only draws a warning.
  bool gas_or_flame = true;
};

/// A device's health and its alarms.
struct status_report {
  std::vector<condition> conditions;
  std::vector<process_alarm> alarms;
  /// An alarm that is not listed may still be on. The detector is blind or in a mode that masks its
  /// alarms, or a reply that would show them was missing or not understood. A condition says which.
  bool alarms_incomplete = false;

  /// The most urgent category among the conditions.
  [[nodiscard]] health category() const noexcept;

  /// Whether a condition has this name.
  [[nodiscard]] bool has(std::string_view condition_name) const noexcept;

  /// The alarms' names joined by commas; without any, "none", or "unknown" if they are incomplete.
  [[nodiscard]] std::string alarm_names() const;
};

/// A record of `health`, `conditions`, `alarms` and `alarms_incomplete`.
value to_value(const status_report& report);

/// The category, then the names of the conditions and alarms, on one line.
std::string to_string(const status_report& report);

/// The description.
inline std::string to_string(const condition& shown) { return printable(shown.description); }

/// The description.
inline std::string to_string(const process_alarm& shown) { return printable(shown.description); }

}  // namespace hart

template <>
struct fmt::formatter<hart::status_report>
    : hart::detail::to_string_formatter<hart::status_report> {};

template <>
struct fmt::formatter<hart::condition> : hart::detail::to_string_formatter<hart::condition> {};

template <>
struct fmt::formatter<hart::process_alarm>
    : hart::detail::to_string_formatter<hart::process_alarm> {};
