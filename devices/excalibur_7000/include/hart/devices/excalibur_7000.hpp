#pragma once

#include <hart/devices/excalibur_7000/alarms.hpp>
#include <hart/devices/excalibur_7000/control.hpp>
#include <hart/devices/excalibur_7000/geometry.hpp>
#include <hart/devices/excalibur_7000/measurement.hpp>
#include <hart/devices/excalibur_7000/procedures.hpp>
#include <hart/devices/excalibur_7000/standard_forms.hpp>
#include <hart/model/plugin.hpp>

/// The Robertshaw Excalibur 7000 level transmitter and controller, a HART 5 device.
namespace hart::excalibur_7000 {

/// Its commands, values, status and procedures, for a `registry`.
plugin make_plugin();

}  // namespace hart::excalibur_7000
