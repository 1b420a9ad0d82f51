#pragma once

#include <hart/plant/backup.hpp>

namespace hart::plant {

/// One field that differs. Its values carry their units.
struct difference {
  std::string setting;
  std::string field;  ///< Within the setting, as `outer.inner`; empty if it has only one.
  value old_value;
  value new_value;
};

/// How two backups differ.
struct comparison {
  std::vector<difference> differences;
  std::vector<omission> not_checked;
};

/// Numbers within two parts in a million count as equal, since devices round what they store.
/// Errors: throws `errc::wrong_device` if the two are of different types of device.
comparison compare(const backup& older, const backup& newer);

/// A record of `setting`, `field`, `old`, `new`, `old_unit` and `new_unit`.
value to_value(const difference& found);

/// A record of the arrays `differences` and `not_checked`.
value to_value(const comparison& found);

/// As in "range.upper: 100 kPa -> 50 kPa".
std::string to_string(const difference& found);

/// The differences, on one line.
std::string to_string(const comparison& shown);

}  // namespace hart::plant

template <>
struct fmt::formatter<hart::plant::difference>
    : hart::detail::to_string_formatter<hart::plant::difference> {};

template <>
struct fmt::formatter<hart::plant::comparison>
    : hart::detail::to_string_formatter<hart::plant::comparison> {};
