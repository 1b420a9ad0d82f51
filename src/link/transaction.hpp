#pragma once

#include <hart/frame/encoder.hpp>
#include <hart/frame/frame.hpp>
#include <hart/model/error.hpp>
#include <hart/model/message.hpp>

#include <algorithm>
#include <cstddef>
#include <string>

namespace hart::detail {

/// Whether a communication error proves that the device did nothing: it names only the five known
/// causes, and at least one, and brings no data.
bool says_request_was_missed(const frame_view& answer) noexcept;

/// One request through all its tries: what answers it, whether it may be sent again, and how its
/// failure is told. It knows nothing of time.
class transaction {
 public:
  /// Errors: as `encode_request`.
  transaction(const frame_envelope& envelope, const request& content, unsigned retries);

  /// The request with its preambles.
  [[nodiscard]] byte_view wire_bytes() const noexcept { return wire_bytes_; }

  /// The request from delimiter to checksum.
  [[nodiscard]] frame_view frame() const noexcept;

  [[nodiscard]] std::size_t tries() const noexcept { return tries_; }

  /// True if the device may have acted on any try so far.
  [[nodiscard]] bool may_have_arrived() const noexcept { return tries_ > ignored_tries_; }

  [[nodiscard]] bool has_unanswered_tries() const noexcept { return tries_ > answers_; }

  /// True if a reply to `earlier` might pass for the answer to this.
  [[nodiscard]] bool could_take_reply_of(const transaction& earlier) const;

  /// True if address, master bit and command all match.
  [[nodiscard]] bool is_answered_by(const frame_view& answer) const;

  /// The same without the master bit, which a gateway may set as it likes.
  [[nodiscard]] bool is_answered_for_any_master_by(const frame_view& answer) const;

  /// The content of a matching frame, under the command number that was asked for.
  [[nodiscard]] reply read(const frame_view& answer) const;

  void on_sending() noexcept { ++tries_; }
  void on_answer() noexcept { ++answers_; }
  void on_damaged_reply(frame_fault fault);
  void on_communication_error(const frame_view& answer);
  void stop_resending() noexcept { retries_ = 0; }

  [[nodiscard]] bool may_resend() const noexcept;

  /// Why the tries failed. Any sign of life from the device outranks silence.
  [[nodiscard]] error failure() const;

  /// `cause`, or `errc::outcome_unknown` naming it if an action may have been carried out.
  [[nodiscard]] error told_by_effect(error cause) const;

 private:
  struct symptom {
    errc code;
    std::string detail;
  };

  [[nodiscard]] bool outcome_is_unknown() const noexcept;

  bytes wire_bytes_;
  std::uint16_t command_;
  effect effect_;
  unsigned retries_;
  std::size_t tries_ = 0;
  std::size_t answers_ = 0;
  std::size_t ignored_tries_ = 0;
  symptom symptom_{errc::no_reply};
};

}  // namespace hart::detail
