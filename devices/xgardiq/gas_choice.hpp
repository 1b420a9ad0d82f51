#pragma once

#include <hart/devices/xgardiq/information.hpp>
#include <hart/devices/xgardiq/operations.hpp>
#include <hart/model/guard.hpp>

namespace hart::xgardiq::detail {

/// The cross gas, or nothing for the target gas. Errors: `errc::invalid_value` if it has none.
task<std::optional<cross_gas>> look_up(session& device, gas_choice gas);

/// Chooses the gas for a calibration. A cross gas is a hold, which ends with the target gas chosen.
task<> choose(guard& watch, gas_choice gas);

}  // namespace hart::xgardiq::detail
