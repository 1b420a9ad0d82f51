#pragma once

#include <hart/transport/byte_stream.hpp>

#include <memory>

namespace hart {

/// The serial port at `path`, not yet open. It must not outlive `loop`.
/// Errors: throws `errc::invalid_link` for impossible settings, or if `loop` runs on virtual time.
/// Its `open` throws `errc::port_not_found`, `port_denied`, `port_in_use` or `port_unsuitable`,
/// and it is lost with `errc::port_lost`.
[[nodiscard]] std::unique_ptr<byte_stream> make_serial_port(scheduler& loop, std::string path,
                                                            const serial_settings& settings = {});

}  // namespace hart
