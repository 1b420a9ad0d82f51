#pragma once

#include <hart/devices/excalibur_7000.hpp>
#include <hart/model/session.hpp>

namespace hart::detail::excalibur {

task<std::vector<reading>> read_values(session& device);
task<status_report> read_status(session& device);

/// Reads the table without a file, and loads it from one.
any_procedure strapping_table_procedure();

/// Whether a device holds what was written, give or take its own conversions.
bool reads_back_as(float written, float held);

/// `cause`, with what a procedure had `changed` by then.
error stopped_half_way(const error& cause, std::string_view changed);

}  // namespace hart::detail::excalibur

namespace hart::excalibur_7000 {

/// The work of `vessel_dimensions`, which a restore does too.
task<read_vessel::reply> set_vessel_dimensions(session& device, write_vessel_dimensions wanted);

}  // namespace hart::excalibur_7000
