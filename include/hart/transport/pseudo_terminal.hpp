#pragma once

#include <hart/model/scheduler.hpp>
#include <hart/transport/byte_stream.hpp>

#include <memory>
#include <string>

namespace hart {

/// The device's end of a pseudo-terminal, whose other end any program can use as a serial port.
/// Bytes pass unchanged and unpaced. Clients may come and go; as on a wire, what is written while
/// nobody listens is lost. `write` may be called again before `on_sent`.
class pseudo_terminal : public byte_stream {
 public:
  /// What a client opens. It exists for as long as this object does.
  [[nodiscard]] virtual const std::string& path() const noexcept = 0;
};

/// A new pseudo-terminal, which must not outlive `loop`.
/// Errors: throws `errc::port_unsuitable` if the system has none to give, and
/// `errc::invalid_link` if `loop` runs on virtual time.
[[nodiscard]] std::unique_ptr<pseudo_terminal> make_pseudo_terminal(scheduler& loop);

}  // namespace hart
