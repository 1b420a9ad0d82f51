#pragma once

#include <hart/frame/frame.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace hart {

/// Finds frames in a stream of bytes: two or more preambles, a delimiter, and as many bytes as the
/// byte count says. Any split of the stream gives the same results, and nothing is allocated.
///
/// Each function passes what it finds, good or damaged, to `found`. The candidate's bytes last only
/// for that call, which must not use the decoder. A damaged candidate is searched again, since it
/// may be a false start that covers a good frame; a good frame is not.
class frame_decoder {
 public:
  /// Takes the next bytes of the stream.
  template <std::invocable<const frame_candidate&> Handler>
  void feed(byte_view input, Handler&& found) {
    for (frame_candidate candidate; next(input, candidate);) found(candidate);
  }

  /// The line fell silent or the input ended. Frames behind a false start come out only now.
  template <std::invocable<const frame_candidate&> Handler>
  void flush(Handler&& found) {
    cut(frame_fault::truncated, found);
  }

  /// A character arrived with a parity or framing error, so no frame can span this point.
  template <std::invocable<const frame_candidate&> Handler>
  void bad_character(Handler&& found) {
    cut(frame_fault::bad_character, found);
  }

  /// True between a delimiter and the end of its frame.
  [[nodiscard]] bool in_frame() const noexcept { return held_size_ != 0; }

  /// True if the last byte was a preamble, or part of a frame that has not ended.
  [[nodiscard]] bool receiving() const noexcept { return preambles_ != 0; }

  /// How many bytes so far were neither part of a good frame nor its preambles.
  [[nodiscard]] std::uint64_t discarded_bytes() const noexcept { return discarded_; }

 private:
  template <class Handler>
  void cut(frame_fault cause, Handler& found) {
    for (frame_candidate candidate; next_before_cut(cause, candidate);) found(candidate);
  }

  bool next(byte_view& input, frame_candidate& candidate) noexcept;
  bool next_before_cut(frame_fault cause, frame_candidate& candidate) noexcept;
  bool scan(byte_view& window, frame_fault cut_by, frame_candidate& candidate) noexcept;
  bool scan_held(frame_fault cut_by, frame_candidate& candidate) noexcept;
  bool skip_to_delimiter(byte_view& window) noexcept;
  void hold_more(byte_view& input) noexcept;
  [[nodiscard]] byte_view held() const noexcept;

  std::array<std::uint8_t, longest_frame> buffer_{};
  std::size_t held_start_ = 0;
  std::size_t held_size_ = 0;
  std::size_t preambles_ = 0;
  std::uint64_t discarded_ = 0;
};

}  // namespace hart
