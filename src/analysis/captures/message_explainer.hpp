#pragma once

#include <hart/analysis/explainer.hpp>

#include "ip/message.hpp"

namespace hart::analysis {

/// Adds what a HART-IP message says to `members`. False if it makes no sense.
bool explain_message(const detail::ip::message& heard, explainer& frames, value::record& members);

}  // namespace hart::analysis
