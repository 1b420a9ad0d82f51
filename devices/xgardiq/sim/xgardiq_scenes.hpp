#pragma once

#include <hart/sim/instrument.hpp>

#include <memory>

namespace hart::sim::detail {

/// The catalogue's XgardIQ. Errors: as `check_scene`.
std::unique_ptr<instrument> make_xgardiq(polling_address address, std::string_view scene);

}  // namespace hart::sim::detail
