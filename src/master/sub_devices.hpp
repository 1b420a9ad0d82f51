#pragma once

#include <hart/commands/gateway.hpp>

#include "master/identification.hpp"

namespace hart::detail {

/// The list of an I/O system; none for another device, or one that refuses to give it.
task<std::vector<read_sub_device::reply>> list_sub_devices(std::shared_ptr<engine> link,
                                                           found_device gateway);

/// Identifies a listed device through command 77, or directly if the gateway lacks that.
task<found_device> reach_sub_device(engine& link, found_device gateway,
                                    read_sub_device::reply listed);

/// The sub-device with this unique id or tag, if it is listed.
/// Errors: also `errc::invalid_value` if several have the tag.
task<std::optional<found_device>> find_sub_device(std::shared_ptr<engine> link,
                                                  found_device gateway, device_selector selector);

}  // namespace hart::detail
