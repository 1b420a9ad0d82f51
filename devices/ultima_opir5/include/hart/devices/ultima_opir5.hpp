#pragma once

#include <hart/devices/ultima_opir5/channels.hpp>
#include <hart/devices/ultima_opir5/logs.hpp>
#include <hart/devices/ultima_opir5/measurements.hpp>
#include <hart/devices/ultima_opir5/procedures.hpp>
#include <hart/devices/ultima_opir5/settings.hpp>
#include <hart/model/plugin.hpp>

namespace hart::ultima_opir5 {

/// The MSA Ultima OPIR-5 open-path gas detector, over Modbus RTU. Before any typed write it checks
/// the model number, and fails with `errc::wrong_device` if that is not 5500.
plugin make_plugin();

}  // namespace hart::ultima_opir5
