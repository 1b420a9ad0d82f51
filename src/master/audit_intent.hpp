#pragma once

#include <hart/master/channel.hpp>
#include <hart/master/passwords.hpp>
#include <hart/model/audit.hpp>

namespace hart::detail {

/// What the audit trail is to say of an exchange.
audit_intent intent_of(const exchange& wanted, std::string link, const password_filter& passwords);

}  // namespace hart::detail
