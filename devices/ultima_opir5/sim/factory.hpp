#pragma once

#include <hart/sim/modbus_instrument.hpp>

#include <memory>
#include <string_view>

namespace hart::sim::detail {

/// The catalogue's OPIR-5. Errors: as `check_scene`.
std::unique_ptr<modbus_instrument> make_ultima_opir5(modbus::unit_address address,
                                                     std::string_view scene);

}  // namespace hart::sim::detail
