#pragma once

#include <hart/model/session.hpp>

namespace hart::xgardiq::detail {

task<std::vector<reading>> read_values(session& device);
task<status_report> read_status(session& device);

std::vector<setting> list_settings();
task<> while_restoring(session& device, attendant& staff, value wanted, task<> work);

}  // namespace hart::xgardiq::detail
