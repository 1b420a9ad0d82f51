#pragma once

#include "hazards/wiring.hpp"

namespace hart::hazards {

/// A gas transmitter that has only the standard commands. Its alarm is the standard's "device
/// variable alert", and its one output is the loop current.
std::unique_ptr<specimen> make_gas_transmitter(unsigned model, dice& chance);

}  // namespace hart::hazards
