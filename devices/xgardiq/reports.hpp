#pragma once

#include <hart/devices/xgardiq/status.hpp>
#include <hart/model/session.hpp>

namespace hart::xgardiq::detail {

task<std::vector<reading>> read_values(session& device);
task<status_report> read_status(session& device);
task<safety_state> look(session& device, const safety_state* before);

/// What command 156 alone tells.
status_report status_in(const response<read_full_status::reply>& full);

/// Whether the gas level cannot be trusted to raise an alarm in this condition.
bool blinds(const condition& found);

/// Whether this condition sets "malfunction" although the detector still measures.
bool is_reminder(const condition& found);

/// Whether the alarms follow the current of command 151, and not the gas.
bool simulates_alarms(const status_bits& bits);

std::vector<setting> list_settings();
task<> while_restoring(session& device, attendant& staff, value wanted, task<> work);

}  // namespace hart::xgardiq::detail
