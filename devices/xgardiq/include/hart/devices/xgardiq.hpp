#pragma once

#include <hart/devices/xgardiq/information.hpp>
#include <hart/devices/xgardiq/operations.hpp>
#include <hart/devices/xgardiq/procedures.hpp>
#include <hart/devices/xgardiq/protection.hpp>
#include <hart/devices/xgardiq/settings.hpp>
#include <hart/devices/xgardiq/status.hpp>
#include <hart/model/plugin.hpp>

/// The Crowcon XgardIQ gas detector.
namespace hart::xgardiq {

/// Its commands, readings, status and procedures.
plugin make_plugin();

}  // namespace hart::xgardiq
