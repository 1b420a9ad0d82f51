#pragma once

#include <hart/modbus/session.hpp>

#include "modbus/engine.hpp"

namespace hart::modbus::detail {

/// Binds the plugin called `plugin_name`, or else any that recognises the unit.
task<std::shared_ptr<session>> identify(std::shared_ptr<engine> link, unit_address unit,
                                        std::string plugin_name);

task<std::vector<scan_entry>> scan(std::shared_ptr<engine> link, scan_options range);

}  // namespace hart::modbus::detail
