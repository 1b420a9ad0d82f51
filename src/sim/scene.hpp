#pragma once

#include <hart/sim/instrument.hpp>

#include <initializer_list>
#include <memory>
#include <string_view>

// An instrument's sim/scenes.cpp defines `make_FOLDER(address, scene)` in this namespace, which the
// catalogue calls for `sim:NAME+SCENE`.
namespace hart::sim::detail {

/// Errors: throws `errc::unknown_name` unless `scene` is empty or one of `known`.
void check_scene(std::string_view scene, std::initializer_list<std::string_view> known);

}  // namespace hart::sim::detail
