#pragma once

#include <hart/model/audit.hpp>

#include "master/channel.hpp"
#include "master/passwords.hpp"

namespace hart::detail {

/// What the audit trail is to say of an exchange.
audit_intent intent_of(const exchange& wanted, std::string link, const password_filter& passwords);

}  // namespace hart::detail
