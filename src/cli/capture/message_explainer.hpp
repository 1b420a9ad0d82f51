#pragma once

#include "cli/frame_explainer.hpp"
#include "ip/message.hpp"

namespace hart::cli {

/// Adds what a HART-IP message says to `members`. False if it makes no sense.
bool explain_message(const detail::ip::message& heard, frame_explainer& frames,
                     value::record& members);

}  // namespace hart::cli
