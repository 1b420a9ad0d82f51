#pragma once

#include <hart/model/audit.hpp>

#include "modbus/engine.hpp"

namespace hart::modbus::detail {

/// What the audit trail is to say of an exchange with a unit of this plugin, which may be null.
audit_intent intent_of(const exchange& wanted, std::string link, const plugin* bound);

}  // namespace hart::modbus::detail
