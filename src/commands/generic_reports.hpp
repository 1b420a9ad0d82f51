#pragma once

#include <hart/model/session.hpp>

#include "commands/known_instruments.hpp"

namespace hart::detail {

task<value> generic_info(session& device);
task<std::vector<reading>> generic_read(session& device);
task<status_report> generic_status(session& device);
task<safety_state> generic_look(session& device, const safety_state* before);

/// The instrument that a device is, if the generic plugin drives it in place of its own; or null.
const known_instrument* lacking_its_plugin(const session& device);

/// The condition that names an instrument's plugin, and says how to add it.
condition plugin_missing(const known_instrument& instrument);

/// The standard status does not say what a device measures, so its type or its unit must.
task<bool> may_be_a_detector(session& device);

/// How a look shows a loop current that is fixed for a test.
held_output fixed_test_current();

}  // namespace hart::detail
