#pragma once

#include <hart/frame/address.hpp>
#include <hart/model/bytes.hpp>
#include <hart/model/error.hpp>
#include <hart/model/format.hpp>
#include <hart/model/message.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace hart {

/// Whether the first status byte reports a damaged request, and so is no response code.
constexpr bool is_communication_error(std::uint8_t code) noexcept { return code >= 0x80; }

/// The longest frame there can be, from delimiter to checksum.
inline constexpr std::size_t longest_frame = 267;

/// Who sent a frame and why. The values are the low bits of the delimiter.
enum class frame_type : std::uint8_t {
  burst = 1,    ///< BACK: a device publishes unasked.
  request = 2,  ///< STX.
  reply = 6,    ///< ACK.
};

/// A loop has room for one master of each role.
enum class master_role : std::uint8_t {
  primary,    ///< Usually the control system.
  secondary,  ///< Usually a handheld or a laptop.
};

/// Why some bytes are not a good frame.
enum class frame_fault : std::uint8_t {
  none,
  no_delimiter,   ///< They do not begin like a frame.
  truncated,      ///< They end before the byte count is met.
  bad_character,  ///< A parity or framing error cut them short.
  checksum,
  no_status,  ///< A reply or burst with a byte count below 2.
};

struct frame_candidate;

/// The fields of a frame, read in place. It allocates nothing and lasts as long as the bytes.
class frame_view {
 public:
  /// What the delimiter says that it is.
  [[nodiscard]] frame_type type() const noexcept;

  /// The device's address, whichever way the frame travels.
  [[nodiscard]] hart::address address() const noexcept;

  /// The master that sent the request, or to which the reply or burst is addressed.
  [[nodiscard]] master_role master() const noexcept;

  /// True if the device says that it is in burst mode.
  [[nodiscard]] bool burst_mode() const noexcept;

  /// Up to three bytes; usually none.
  [[nodiscard]] byte_view expansion() const noexcept;

  /// The command as the header gives it: 31 for any 16-bit command.
  [[nodiscard]] std::uint8_t command_byte() const noexcept;

  /// The 16-bit number if command 31 carries one, otherwise the command byte.
  [[nodiscard]] std::uint16_t command() const noexcept;

  /// How many bytes lie between the header and the checksum, status bytes included.
  [[nodiscard]] std::uint8_t byte_count() const noexcept;

  /// The first status byte; 0 in a request.
  [[nodiscard]] std::uint8_t response_code() const noexcept;

  /// The second status byte; 0 in a request.
  [[nodiscard]] std::uint8_t device_status() const noexcept;

  /// True if the first status byte reports a damaged request, and so is no response code.
  [[nodiscard]] bool communication_error() const noexcept;

  /// What follows the status bytes, with any 16-bit command number still in front.
  [[nodiscard]] byte_view payload() const noexcept;

  /// What follows the status bytes and any 16-bit command number.
  [[nodiscard]] byte_view data() const noexcept;

  /// From delimiter to checksum.
  [[nodiscard]] byte_view raw() const noexcept { return raw_; }

 private:
  friend frame_candidate;

  explicit frame_view(byte_view raw) noexcept : raw_{raw} {}

  [[nodiscard]] byte_view counted() const noexcept;
  [[nodiscard]] byte_view status() const noexcept;
  [[nodiscard]] bool carries_number() const noexcept;

  byte_view raw_;
};

/// Bytes that began like a frame, and the verdict on them.
struct frame_candidate {
  byte_view raw;  ///< From the delimiter to the checksum, or as far as they go.
  std::size_t preambles = 0;
  frame_fault fault = frame_fault::none;

  /// The frame, if it is good.
  [[nodiscard]] std::optional<frame_view> frame() const noexcept {
    return fault == frame_fault::none ? claimed() : std::nullopt;
  }

  /// What the bytes claim, damaged or not, if they reach the byte count. To show, never to use.
  [[nodiscard]] std::optional<frame_view> claimed() const noexcept;
};

/// Judges the frame that `input` begins with, after any preambles. What trails it is ignored.
frame_candidate inspect_frame(byte_view input) noexcept;

/// As `inspect_frame`, for a caller that wants only a good frame.
/// Errors: `errc::damaged_reply`, naming the fault.
result<frame_view> parse_frame(byte_view input);

/// Copies the command, status bytes and data out of a reply or burst.
reply to_reply(const frame_view& frame);

/// The enumerator's name.
std::string to_string(frame_type type);

/// The enumerator's name.
std::string to_string(master_role role);

/// A few words for people.
std::string to_string(frame_fault fault);

/// Type, command and address in words. The data is left out, since it may hold a password.
std::string to_string(const frame_view& frame);

/// The fault, and what the frame is or claims to be.
std::string to_string(const frame_candidate& candidate);

}  // namespace hart

template <>
struct fmt::formatter<hart::frame_type> : hart::detail::to_string_formatter<hart::frame_type> {};

template <>
struct fmt::formatter<hart::master_role> : hart::detail::to_string_formatter<hart::master_role> {};

template <>
struct fmt::formatter<hart::frame_fault> : hart::detail::to_string_formatter<hart::frame_fault> {};

template <>
struct fmt::formatter<hart::frame_view> : hart::detail::to_string_formatter<hart::frame_view> {};

template <>
struct fmt::formatter<hart::frame_candidate>
    : hart::detail::to_string_formatter<hart::frame_candidate> {};
