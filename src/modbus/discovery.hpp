#pragma once

#include <hart/modbus/session.hpp>
#include <hart/model/device_choice.hpp>

#include "modbus/engine.hpp"

namespace hart::modbus::detail {

/// Binds the plugin called `plugin_name`, or else any that recognises the unit.
task<std::shared_ptr<session>> identify(std::shared_ptr<engine> link, unit_address unit,
                                        std::string plugin_name);

task<std::vector<scan_entry>> scan(std::shared_ptr<engine> link, scan_options range);

scan_result result_of(const scan_entry& entry);

}  // namespace hart::modbus::detail
