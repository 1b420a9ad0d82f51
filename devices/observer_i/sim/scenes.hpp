#pragma once

#include <hart/sim/instrument.hpp>

#include <memory>
#include <string_view>

namespace hart::sim::detail {

/// The catalogue's Observer-i. Errors: throws as `check_scene`.
std::unique_ptr<instrument> make_observer_i(polling_address address, std::string_view scene);

}  // namespace hart::sim::detail
