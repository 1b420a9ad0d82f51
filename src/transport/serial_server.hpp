#pragma once

#include <hart/transport/byte_stream.hpp>

#include <memory>

namespace hart::detail {

/// Whether a scheme names a serial server: `tcp` or `rfc2217`.
bool is_serial_server(std::string_view scheme) noexcept;

/// The port behind the server of a `tcp://` or `rfc2217://` link.
/// `open` does not wait: a failure to connect arrives as `on_lost`.
/// Errors: throws `errc::invalid_link`.
std::unique_ptr<byte_stream> make_serial_server(scheduler& loop, link_string& link,
                                                serial_settings settings);

}  // namespace hart::detail
