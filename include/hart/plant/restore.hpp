#pragma once

#include <hart/plant/diff.hpp>

#include <set>

namespace hart::plant {

/// A setting that differs, but that a restore leaves alone.
struct left_alone {
  difference found;
  /// The kind to ask for; empty if no command can write it.
  std::optional<setting_kind> kind;
};

/// What a restore is to do. Each difference runs from the device's value to the wanted one.
struct restore_plan {
  std::vector<difference> changes;
  std::vector<left_alone> left;
  std::vector<omission> not_checked;
  backup wanted;                      ///< Only the settings that may be written.
  std::set<setting_kind> included{};  ///< The kinds that were asked for, beside the ordinary one.
  /// What the user should know first, in sentences: a reversed range; after `assess`, live alarms.
  std::vector<std::string> warnings{};
  /// Set by `assess`: why the plan would be refused now without `during_alarm`.
  std::string objection{};
  /// Consent to changes that could end a live gas or flame alarm, or reload its relay.
  bool during_alarm = false;

  /// Errors: throws `errc::procedure_failed` if there is an objection and no consent.
  void require_consent() const;
};

/// Plans to give the device of `present` the settings of `wanted`: the ordinary ones, and those of
/// the kinds in `also`. It may be another device of the same type.
/// Errors: throws `errc::wrong_device` for another type, or if a setting that must match does not;
/// as `encode` for a value that the device cannot take; `errc::invalid_value` if only some of the
/// settings that must change together would be written.
restore_plan plan_restore(const backup& present, const backup& wanted,
                          const std::set<setting_kind>& also = {});

/// Looks at the device, by reads alone, and adds to the plan what it would meet there now.
/// Errors: those of `session`.
task<restore_plan> assess(session& device, restore_plan plan);

/// Writes what differs in the plugin's order, then reads everything back. Gives the names of the
/// settings that it wrote. `staff` gets progress, and is asked for any password.
/// Errors: those of `session`, and `errc::procedure_failed` if a setting did not hold, or if it
/// could end a live alarm and the plan lacks `during_alarm`. Each says what was and was not
/// written; planning and restoring again finishes the job.
task<std::vector<std::string>> restore(session& device, restore_plan plan, attendant& staff);

/// A record of `changes`, `left_alone`, `not_checked`, `warnings`, which end with any objection,
/// and `needs_during_alarm`.
value to_value(const restore_plan& plan);

/// The difference.
inline std::string to_string(const left_alone& shown) { return to_string(shown.found); }

/// The changes, on one line.
inline std::string to_string(const restore_plan& shown) {
  return fmt::to_string(fmt::join(shown.changes, "; "));
}

}  // namespace hart::plant

template <>
struct fmt::formatter<hart::plant::left_alone>
    : hart::detail::to_string_formatter<hart::plant::left_alone> {};

template <>
struct fmt::formatter<hart::plant::restore_plan>
    : hart::detail::to_string_formatter<hart::plant::restore_plan> {};
