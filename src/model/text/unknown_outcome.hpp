#pragma once

#include <hart/model/error.hpp>

namespace hart::detail {

/// How `cause` is told when the action that it ended may have been carried out.
inline error unknown_outcome(std::uint16_t command, const error& cause,
                             std::string_view noun = "command") {
  return error{errc::outcome_unknown,
               fmt::format("outcome unknown: {} {} may have been carried out, so check the "
                           "device before repeating it; {}",
                           noun, command, cause)};
}

}  // namespace hart::detail
