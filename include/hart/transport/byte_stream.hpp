#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/error.hpp>
#include <hart/transport/serial_settings.hpp>

namespace hart {

/// A half-duplex line that carries bytes: a serial port, a simulated loop, or a user's own.
/// It is used on one scheduler, and never calls its listener inside one of its own functions.
/// The listener may close or destroy the stream from any of its calls.
class byte_stream {
 public:
  /// Told what happens on the line.
  class listener {
   public:
    /// These bytes have just arrived. The view lasts only for the call.
    virtual void on_bytes(byte_view received) = 0;

    /// One character arrived with a parity or framing error, in order with `on_bytes`.
    virtual void on_bad_character() = 0;

    /// The last bit of the last `write` has left, and the transmitter is off.
    virtual void on_sent() = 0;

    /// The stream has failed and closed itself. Nothing more is heard until the next `open`.
    virtual void on_lost(const error& cause) = 0;

   protected:
    ~listener() = default;
  };

  virtual ~byte_stream() = default;

  /// Opens the line, again if it was lost, and drops any input that was waiting.
  /// Errors: throws `error`, with the likely cure in its message.
  virtual void open(listener& events) = 0;

  /// Starts to send one frame, which is copied. Ends in `on_sent` or `on_lost`; one at a time.
  virtual void write(byte_view frame) = 0;

  /// The reply shows that the last `write` has left. True if that write ends here, with no
  /// `on_sent`.
  virtual bool end_write_early() { return false; }

  /// Drops input that has arrived but not been delivered, and gives the number of bytes.
  virtual std::size_t discard_input() { return 0; }

  /// Whether `reconfigure` can work.
  [[nodiscard]] virtual bool is_configurable() const noexcept { return false; }

  /// Takes another speed and format, between writes; they also hold if it is opened again.
  /// Errors: throws `errc::port_unsuitable`, with the settings unchanged.
  virtual void reconfigure(const serial_settings& /*wanted*/) {
    throw error{errc::port_unsuitable, "this kind of link cannot change its speed or format"};
  }

  /// Releases the line. The listener is not called again. Does nothing if already closed.
  virtual void close() noexcept = 0;
};

}  // namespace hart
