#pragma once

#include <hart/frame/frame.hpp>

#include "master/channel.hpp"

// Command 77, which carries an exchange through an I/O system. `wanted.via` must be set.
namespace hart::detail {

/// The exchange with the I/O system. Errors: throws `errc::value_too_large`.
exchange wrapped(const exchange& wanted);

/// The sub-device's own reply, out of the I/O system's final one; or why there is none.
result<reply> unwrapped(const exchange& wanted, const reply& outer);

/// The frame inside a command 77, with a checksum added; nothing for any other.
bytes forwarded_in(const frame_view& outer);

}  // namespace hart::detail
