#pragma once

#include <hart/model/plugin.hpp>

#include "sim/addressing.hpp"

#include <string>
#include <vector>

namespace hart::sim::detail {

/// The instruments of `make_loop`, with the same errors.
instruments make_instruments(const std::vector<std::string>& names, bool burst, time_point now);

/// Errors: throws `errc::unknown_name` unless `scene` is empty or one of `known`.
void check_scene(std::string_view scene, std::initializer_list<std::string_view> known);

/// Without its plugin, a simulated gas detector in alarm would read as good.
void add_missing_plugins(registry& known);

}  // namespace hart::sim::detail
