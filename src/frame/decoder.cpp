#include <hart/frame/decoder.hpp>

#include "frame/layout.hpp"

#include <algorithm>
#include <cstring>

namespace hart {
namespace {

constexpr std::size_t fewest_preambles = 2;

}  // namespace

// Leaves `window` at a delimiter that follows enough preambles, or else empty.
inline bool frame_decoder::skip_to_delimiter(byte_view& window) noexcept {
  std::size_t run = preambles_;
  std::size_t skipped = 0;
  for (const std::uint8_t byte : window) {
    if (byte == layout::preamble) {
      ++run;
    } else if (run >= fewest_preambles && layout::is_delimiter(byte)) {
      break;
    } else {
      discarded_ += run + 1;
      run = 0;
    }
    ++skipped;
  }
  preambles_ = run;
  window = window.subspan(skipped);
  return !window.empty();
}

// Takes one candidate off the front of `window`. If there is none yet, leaves the start of one.
inline bool frame_decoder::scan(byte_view& window, frame_fault cut_by,
                                frame_candidate& candidate) noexcept {
  if (!skip_to_delimiter(window)) return false;
  const std::size_t size = layout::wanted_size(window);
  if (window.size() >= size) {
    candidate = {window.first(size), preambles_, layout::fault_of_whole(window.first(size))};
  } else if (cut_by != frame_fault::none) {
    candidate = {window, preambles_, cut_by};
  } else {
    return false;
  }
  if (candidate.fault == frame_fault::none) {
    window = window.subspan(size);
  } else {
    // Its byte count cannot be trusted, so only its delimiter is given up.
    discarded_ += preambles_ + 1;
    window = window.subspan(1);
  }
  preambles_ = 0;
  return true;
}

bool frame_decoder::scan_held(frame_fault cut_by, frame_candidate& candidate) noexcept {
  byte_view window = held();
  const bool found = scan(window, cut_by, candidate);
  held_start_ += held_size_ - window.size();
  held_size_ = window.size();
  return found;
}

// Whole frames are judged where they lie. Only one that the input ends in is copied.
bool frame_decoder::next(byte_view& input, frame_candidate& candidate) noexcept {
  while (held_size_ != 0) {
    if (scan_held(frame_fault::none, candidate)) return true;
    if (input.empty()) return false;
    if (held_size_ != 0) hold_more(input);
  }
  if (scan(input, frame_fault::none, candidate)) return true;
  if (!input.empty()) hold_more(input);
  return false;
}

bool frame_decoder::next_before_cut(frame_fault cause, frame_candidate& candidate) noexcept {
  if (scan_held(cause, candidate)) return true;
  discarded_ += preambles_;
  preambles_ = 0;
  return false;
}

// Moves bytes from `input` to the buffer, but none beyond the end of the unfinished frame.
void frame_decoder::hold_more(byte_view& input) noexcept {
  const std::size_t missing = layout::wanted_size(held_size_ != 0 ? held() : input) - held_size_;
  const std::size_t taken = std::min(missing, input.size());
  if (held_start_ != 0) std::memmove(buffer_.data(), held().data(), held_size_);
  std::memcpy(buffer_.data() + held_size_, input.data(), taken);
  held_start_ = 0;
  held_size_ += taken;
  input = input.subspan(taken);
}

byte_view frame_decoder::held() const noexcept {
  return byte_view{buffer_}.subspan(held_start_, held_size_);
}

}  // namespace hart
