#pragma once

#include <hart/model/session.hpp>

namespace hart::detail {

task<value> generic_info(session& device);
task<std::vector<reading>> generic_read(session& device);
task<status_report> generic_status(session& device);

}  // namespace hart::detail
