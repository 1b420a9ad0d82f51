#pragma once

#include <hart/frame/address.hpp>
#include <hart/model/message.hpp>

#include <functional>

namespace hart {

/// Receives a burst, whether or not its sender has been identified. Returns whether to go on.
/// What it throws ends the listening with that failure. It must not destroy a `client` or a
/// `connection`.
using burst_handler = std::function<bool(const address& source, const reply& published)>;

}  // namespace hart
