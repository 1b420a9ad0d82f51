#pragma once

#include <hart/devices/observer_i.hpp>

namespace hart::observer_i::detail {

task<status_report> read_status(session& device);

/// A condition for each fault, and one for any bits without a name.
std::vector<condition> fault_conditions(flags<fault> faults);

/// The names of the modes, joined by commas.
std::string mode_names(flags<operating_mode> mode);

std::vector<setting> list_settings();

}  // namespace hart::observer_i::detail
