#pragma once

#include <hart/sim/instrument.hpp>

#include <memory>
#include <string_view>

namespace hart::sim::detail {

/// The catalogue's Excalibur 7000. Errors: as `check_scene`.
std::unique_ptr<instrument> make_excalibur_7000(polling_address address, std::string_view scene);

}  // namespace hart::sim::detail
