#pragma once

#include <hart/model/session.hpp>

namespace hart::detail {

task<value> generic_info(session& device);
task<std::vector<reading>> generic_read(session& device);
task<status_report> generic_status(session& device);
task<safety_state> generic_look(session& device, const safety_state* before);

/// How a look shows a loop current that is fixed for a test.
held_output fixed_test_current();

}  // namespace hart::detail
