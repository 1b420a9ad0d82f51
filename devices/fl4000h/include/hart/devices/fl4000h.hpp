#pragma once

#include <hart/devices/fl4000h/diagnostics.hpp>
#include <hart/devices/fl4000h/logs.hpp>
#include <hart/devices/fl4000h/procedures.hpp>
#include <hart/devices/fl4000h/settings.hpp>
#include <hart/model/plugin.hpp>

namespace hart::fl4000h {

/// The plugin of the General Monitors FL4000H multi-spectral infrared flame detector.
plugin make_plugin();

}  // namespace hart::fl4000h
