#pragma once

#include <hart/transport/device.hpp>

#include "fuzz/target.hpp"

namespace hart::fuzz {

/// Changes a simulated device's reply as the next choices say; a zero leaves it alone.
void tamper(reply& answer, choices& given);

/// Makes the report that `chosen` picks: info, values, status, events or a backup.
void make_report(const device& instrument, std::uint8_t chosen);

}  // namespace hart::fuzz
