#pragma once

#include <hart/transport/serial_port.hpp>

#include <functional>
#include <span>

namespace hart::detail {

enum class modem_line : std::uint8_t { rts, dtr };

/// What the operating system does for a serial port. Nothing here waits.
/// Errors: once it is open, any call but `close` may throw `errc::port_lost`.
class serial_device {
 public:
  virtual ~serial_device() = default;

  [[nodiscard]] virtual const std::string& path() const noexcept = 0;

  /// Takes the port for itself, sets it up and drops waiting input. Until `close`, `on_readable`
  /// is called whenever `read` has something to give or to throw.
  virtual void open(std::function<void()> on_readable) = 0;

  /// Takes another speed and format, open or not.
  /// Errors: throws `errc::port_unsuitable`, with the settings unchanged.
  virtual void reconfigure(const serial_settings& wanted) = 0;

  /// Drops unsent output. Does nothing if already closed.
  virtual void close() noexcept = 0;

  /// Gives the number of bytes read, which may be none. They are marked as by POSIX's PARMRK:
  /// `FF FF` is one `FF`, and `FF 00 xx` is a character with a parity or framing error.
  virtual std::size_t read(std::span<std::uint8_t> space) = 0;

  /// Gives the number of bytes that the system took, which may be none.
  virtual std::size_t write(byte_view data) = 0;

  /// False if the port has no such line.
  virtual bool set_line(modem_line line, bool asserted) = 0;

  /// False while the system knows of a bit that has not left.
  virtual bool drained() = 0;
};

/// The timing, keying and error handling of a port, over any `device`.
std::unique_ptr<byte_stream> make_serial_stream(scheduler& loop,
                                                std::unique_ptr<serial_device> device,
                                                const serial_settings& settings);

}  // namespace hart::detail
