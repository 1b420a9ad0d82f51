#pragma once

#include <hart/model/device_choice.hpp>
#include <hart/model/session.hpp>

#include "master/engine.hpp"

namespace hart::detail {

/// Finds a device, and binds the plugin called `plugin_name`, or else the one of its type.
task<std::shared_ptr<session>> identify(std::shared_ptr<engine> link, device_selector selector,
                                        std::string plugin_name);

task<std::vector<scan_entry>> scan(std::shared_ptr<engine> link, scan_options range);

scan_result result_of(const scan_entry& entry);

/// Listens for at most `span`, which is no failure.
task<> listen_for(std::shared_ptr<engine> link, burst_handler on_burst, duration span);

}  // namespace hart::detail
