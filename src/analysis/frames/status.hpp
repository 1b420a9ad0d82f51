#pragma once

#include <hart/model/command.hpp>

namespace hart::analysis {

/// What a response code means for a command, which may be unknown.
std::string meaning_of(const any_command* known, std::uint8_t code);

/// Adds `response_code`, `response` and `device_status`.
void add_status(value::record& members, const any_command* known, std::uint8_t code,
                std::uint8_t status);

/// The same keys for an exception code, or 0.
void add_modbus_status(value::record& members, std::uint8_t code);

}  // namespace hart::analysis
