#pragma once

#include <hart/devices/observer_i.hpp>

namespace hart::observer_i::detail {

task<status_report> read_status(session& device);

task<safety_state> look(session& device, const safety_state* before);

/// The error status together with the priority fault, from command 48 or 163.
template <class Reply>
flags<fault> all_faults(const Reply& shown) {
  return {static_cast<std::uint16_t>(shown.faults.bits | shown.priority_fault.bits)};
}

/// Why the detector may not report a leak in these modes; empty if it does.
std::vector<condition> mode_conditions(flags<operating_mode> mode);

/// What command 48 signals, without saying which of the two it is.
process_alarm alert_alarm();

/// A condition for each fault, and one for any bits without a name.
std::vector<condition> fault_conditions(flags<fault> faults);

/// The names of the modes, joined by commas.
std::string mode_names(flags<operating_mode> mode);

std::vector<setting> list_settings();

}  // namespace hart::observer_i::detail
