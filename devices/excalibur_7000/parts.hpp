#pragma once

#include <hart/devices/excalibur_7000.hpp>
#include <hart/model/session.hpp>

#include <cmath>

namespace hart::detail::excalibur {

task<std::vector<reading>> read_values(session& device);
task<status_report> read_status(session& device);
task<safety_state> look(session& device, const safety_state* before);

/// As in "Process variable alarm 1".
std::string_view title_of(excalibur_7000::alarm_id alarm);

/// Reads the table without a file, and loads it from one.
any_procedure strapping_table_procedure();

/// Whether a device holds what was written, give or take its own conversions.
inline bool reads_back_as(float written, float held) {
  return std::abs(held - written) <= 1e-5F * std::abs(written);
}

}  // namespace hart::detail::excalibur

namespace hart::excalibur_7000 {

/// The work of `vessel_dimensions`, which a restore does too.
task<read_vessel::reply> set_vessel_dimensions(session& device, write_vessel_dimensions wanted);

}  // namespace hart::excalibur_7000
