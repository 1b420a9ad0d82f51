#pragma once

#include <hart/frame/address.hpp>
#include <hart/link/counters.hpp>
#include <hart/model/error.hpp>
#include <hart/model/message.hpp>
#include <hart/model/trace.hpp>

#include <cstdint>
#include <optional>

namespace hart {
struct plugin;
}

namespace hart::detail {

/// Where a sub-device is, for command 77.
struct io_route {
  unique_id gateway;
  std::uint8_t card = 0;
  std::uint8_t channel = 0;
  std::uint8_t preambles = 20;  ///< The gateway's own.
};

/// One request on its way to one device.
struct exchange {
  address destination;
  hart::request request;
  std::uint8_t preambles = 20;
  std::optional<unsigned> retries;       ///< In place of the link's own number; a scan wants few.
  std::optional<io_route> via{};         ///< The master deals with this: a channel never sees one.
  const hart::plugin* plugin = nullptr;  ///< For the audit trail.
};

/// Carries HART exchanges, one at a time, and resends them as their effect allows. Queueing, busy
/// and delayed response are the master's work, above it.
/// It is used on one scheduler, and never calls its listener inside one of its own functions. The
/// listener may start the next exchange, or close or destroy the channel, from any of its calls.
class channel {
 public:
  class listener {
   public:
    /// Ends the exchange. An action that may have reached the device and drew no whole reply
    /// fails with `errc::outcome_unknown`, whatever the cause, and the message names that cause.
    virtual void on_done(result<reply> outcome) = 0;

    virtual void on_burst(const address& source, const reply& published) = 0;

    /// Passwords are not yet blanked.
    virtual void on_trace(const trace_event& event) = 0;

    /// The channel has closed itself. Follows the `on_done` of any exchange that was under way.
    virtual void on_lost(const error& cause) = 0;

   protected:
    ~listener() = default;
  };

  virtual ~channel() = default;

  /// Opens it, again if it was lost. Errors: throws `error`.
  virtual void open(listener& events) = 0;

  /// Begins an exchange, which ends in exactly one `on_done` unless the channel is closed first.
  virtual void start(exchange next) = 0;

  /// Sends no more for this exchange. If nothing is on the wire it ends at once with
  /// `errc::cancelled`; otherwise the attempt runs to its end and reports what really happened.
  virtual void cancel() = 0;

  /// True if the device may have received the request of the exchange that is under way.
  [[nodiscard]] virtual bool may_have_arrived() const noexcept = 0;

  /// True if the link ends in one device or gateway, which answers at polling address 0.
  [[nodiscard]] virtual bool has_one_peer() const noexcept { return false; }

  /// Whether anyone listens, for a link on which bursts must be asked for. `close` resets it.
  virtual void want_bursts(bool /*wanted*/) {}

  [[nodiscard]] virtual link_counters counters() const = 0;

  /// The listener is not called again.
  virtual void close() noexcept = 0;

  /// True after `close` for the bounded time in which it waits for its peer to take note.
  [[nodiscard]] virtual bool closing() const noexcept { return false; }
};

}  // namespace hart::detail
