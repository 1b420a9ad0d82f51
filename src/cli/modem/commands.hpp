#pragma once

#include "cli/verbs.hpp"

namespace hart::cli {

/// `modem encode FILE [HEX...]`.
exit_code encode_sound(const invocation& given);

/// `modem decode FILE`.
exit_code decode_sound(const invocation& given);

}  // namespace hart::cli
