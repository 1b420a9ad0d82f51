#pragma once

#include "sim/addressing.hpp"

#include <string>
#include <vector>

namespace hart::sim::detail {

/// The instruments of `make_loop`, with the same errors.
instruments make_instruments(const std::vector<std::string>& names, bool burst, time_point now);

}  // namespace hart::sim::detail
