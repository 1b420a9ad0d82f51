#pragma once

#include <hart/model/plugin.hpp>

#include "sim/addressing.hpp"

#include <string>
#include <vector>

namespace hart::sim::detail {

/// The instruments of `make_loop`, with the same errors.
instruments make_instruments(const std::vector<std::string>& names, bool burst, time_point now);

/// Without its plugin, a simulated gas detector in alarm would read as good.
void add_missing_plugins(registry& known);

}  // namespace hart::sim::detail
