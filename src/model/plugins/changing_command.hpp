#pragma once

#include <hart/model/plugin.hpp>

namespace hart::detail {

/// The register that a Modbus request writes, if it writes exactly one.
std::optional<unsigned> written_register(const request& sent);

/// The typed command that a write or an action is, or on Modbus is part of; null if there is none.
const any_command* changing_command(const plugin& owner, const request& sent);

}  // namespace hart::detail
