#pragma once

#include <hart/model/session.hpp>

namespace hart::detail {

/// The conditions that stand in an observation for values that were refused, or did not come.
inline constexpr const char* values_refused = "values_refused";
inline constexpr const char* values_unknown = "values_unknown";

/// The second half of `session::observe`, for a caller that acts on the status at once.
task<observation> observe_values(session& device, status_report status);

/// The condition that says why an observation has no values, or null.
const condition* why_no_values(const status_report& status);

/// Lowers the quality of the values on which a HART status byte casts doubt.
void mark_by_status_byte(std::vector<reading>& values, std::uint8_t device_status);

/// The same for a status that shows a failure, a simulated variable or a function check.
void mark_by_status(std::vector<reading>& values, const status_report& status);

}  // namespace hart::detail
