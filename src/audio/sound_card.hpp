#pragma once

#include <hart/model/error.hpp>

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace hart::detail {

/// Which sound card to use, and how.
struct card_settings {
  std::string playback_device;
  std::string capture_device;
  unsigned rate = 48000;
  unsigned channel = 1;  ///< Counted from 1, for both directions.
};

/// How much sound a card is asked to hold each way, and so how long its user may be held up.
inline constexpr std::chrono::seconds card_buffer_time{1};

/// One channel in and one out. Nothing here waits.
/// Errors: once it is open, any call but `close` may throw `errc::port_lost`.
class sound_card {
 public:
  enum class capture : std::uint8_t { filled, not_yet, overrun };

  virtual ~sound_card() = default;

  /// Starts to record, and plays nothing.
  virtual void open() = 0;

  /// Drops unplayed sound. Does nothing if already closed.
  virtual void close() noexcept = 0;

  /// Fills all of `block` or none. After an overrun, which loses samples, it records afresh.
  virtual capture read(std::span<float> block) = 0;

  /// Queues samples, and starts to play. Gives the number taken, which may be 0, or nothing if
  /// the card has run dry since the last `stop_playing`.
  virtual std::optional<std::size_t> write(std::span<const float> samples) = 0;

  /// How many of the samples taken have yet to leave the card's socket.
  virtual std::size_t unplayed() = 0;

  /// Drops unplayed sound, and is ready for the next `write`.
  virtual void stop_playing() = 0;
};

/// The card that the operating system offers, not yet open.
/// Errors: throws `errc::invalid_link` if the library was built with no sound system.
std::unique_ptr<sound_card> make_system_card(const card_settings& settings);

/// What the `errno` value of a failed attempt to open `device` means. `use` is a verb.
error card_open_error(int number, std::string_view device, std::string_view use);

}  // namespace hart::detail
