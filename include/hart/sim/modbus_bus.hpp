#pragma once

#include <hart/modbus/client.hpp>
#include <hart/sim/bus.hpp>

namespace hart::sim {

/// Whether `name`, which may have a scene, is that of a simulated Modbus instrument.
bool is_modbus_instrument(std::string_view name);

/// A bus with these instruments as units counted from 1.
/// Errors: throws `errc::unknown_name`; `errc::invalid_value` for too many or a HART instrument.
modbus_bus make_bus(scheduler& clock, const std::vector<std::string>& names, bool timed = true);

/// `base` with the scheme `sim:NAME[,NAME...]`, whose frames take no time unless `timing=wire`.
/// Each instrument's plugin is added, unless `base` has one of that name or type.
modbus::master_options modbus_options(modbus::master_options base);
/// The same for the default options.
modbus::master_options modbus_options();

/// A client on `bus`. `link_options` is what would follow the `?` of a link string.
modbus::client connect(event_loop& clock, modbus_bus& bus, std::string_view link_options = {},
                       modbus::master_options base = {});

}  // namespace hart::sim
