#pragma once

#include <hart/sim/instrument.hpp>

#include <memory>
#include <string_view>

namespace hart::sim::detail {

/// The catalogue's FL4000H. Errors: as `check_scene`.
std::unique_ptr<instrument> make_fl4000h(polling_address address, std::string_view scene);

}  // namespace hart::sim::detail
