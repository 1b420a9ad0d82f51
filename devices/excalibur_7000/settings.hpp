#pragma once

#include <hart/model/plugin.hpp>

namespace hart::excalibur_7000 {

/// In an order in which the controller accepts them.
std::vector<setting> list_settings();

}  // namespace hart::excalibur_7000
