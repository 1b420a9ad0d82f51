#pragma once

#include <hart/devices/observer_i/logs.hpp>
#include <hart/devices/observer_i/operation.hpp>
#include <hart/devices/observer_i/procedures.hpp>
#include <hart/devices/observer_i/settings.hpp>

namespace hart::observer_i {

/// The MSA Observer-i ultrasonic gas leak detector.
plugin make_plugin();

}  // namespace hart::observer_i
