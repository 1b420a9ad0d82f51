#pragma once

#include <hart/frame/address.hpp>
#include <hart/model/message.hpp>
#include <hart/model/scheduler.hpp>

#include <cstdint>
#include <optional>

namespace hart::sim {

/// A whole request that bears an instrument's address. Its view lasts only for the call.
struct received_request {
  std::uint16_t command = 0;  ///< Already taken out of command 31, if it travelled there.
  byte_view data;             ///< What follows any 16-bit command number.
  bool primary_master = true;
  bool broadcast = false;  ///< Every instrument is asked, and only the one that is meant answers.
  bool short_frame = false;
};

/// The application layer of a simulated device. The loop that it is on does the data link's work:
/// framing, address matching, timing, the burst bit and the answer to a damaged request.
class instrument {
 public:
  virtual ~instrument() = default;

  /// Where short frames reach it.
  [[nodiscard]] virtual polling_address poll_address() const = 0;

  /// Sets the address as the factory would, without marking the configuration as changed.
  virtual void set_poll_address(polling_address address) = 0;

  /// Where long frames reach it.
  [[nodiscard]] virtual unique_id long_address() const = 0;

  /// How many preambles stand before each of its replies and bursts.
  [[nodiscard]] virtual unsigned reply_preambles() const = 0;

  /// Carries out a request. Empty means silence.
  virtual std::optional<reply> answer(const received_request& request, time_point now) = 0;

  /// True while it is in burst mode.
  [[nodiscard]] virtual bool bursting() const = 0;

  /// The message for its turn to burst, with the status of the given master. Empty if none is due.
  virtual std::optional<reply> next_burst(bool primary_master, time_point now) = 0;
};

}  // namespace hart::sim
