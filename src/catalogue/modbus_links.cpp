#include <hart/sim/modbus_bus.hpp>

#include "catalogue/catalogue.hpp"
#include "model/fields/typed_text.hpp"

namespace hart::sim {

modbus::master_options modbus_options(modbus::master_options base) {
  base.schemes["sim"] = [](scheduler& clock, link_string& link, const serial_settings& settings) {
    const bool timed = link.choice("timing", false, {{"instant", false}, {"wire", true}});
    return make_bus(clock, hart::detail::split_at_commas(link.target()), timed).make_port(settings);
  };
  detail::add_missing_plugins(base.plugins);
  return base;
}

modbus::master_options modbus_options() { return modbus_options(modbus::master_options{}); }

modbus::client connect(event_loop& clock, modbus_bus& bus, std::string_view link_options,
                       modbus::master_options base) {
  base.schemes["sim"] = [&bus](scheduler&, link_string&, const serial_settings& settings) {
    return bus.make_port(settings);
  };
  return modbus::client{clock,
                        fmt::format("sim:bus{}{}", link_options.empty() ? "" : "?", link_options),
                        std::move(base)};
}

}  // namespace hart::sim
