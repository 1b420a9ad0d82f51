#pragma once

#include <hart/model/error.hpp>

namespace hart::ip {

/// What both ends of a `hartips://` link must know. It has no formatter, and reaches no error text.
struct shared_key {
  std::string identity;
  bytes secret;
};

/// Reads `IDENTITY:HEX`, where the hex has 16 to 64 bytes: from the file at `path`, or without one
/// from the environment variable `HART_PSK`. Empty if there is neither.
/// Errors: throws `errc::invalid_value`.
std::optional<shared_key> load_key(const std::optional<std::string>& path = {});

}  // namespace hart::ip
