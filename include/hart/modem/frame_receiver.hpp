#pragma once

#include <hart/frame/decoder.hpp>
#include <hart/modem/demodulator.hpp>

#include <functional>

namespace hart::modem {

/// A frame, good or damaged, with how it sounded. Its views last only for the call.
struct heard_frame {
  frame_candidate candidate;
  std::span<const character> characters;  ///< Its preambles, up to 20, and then its own.
  signal_quality quality;
};

/// Finds frames in samples, with the promises of `demodulator`. A frame is good only if the parity
/// and framing of each character hold, and its checksum.
class frame_receiver {
 public:
  /// A receiver that passes each frame, good or damaged, to `on_frame`.
  /// Errors: as `demodulator`.
  frame_receiver(const demodulator_options& options,
                 std::function<void(const heard_frame&)> on_frame);
  frame_receiver(frame_receiver&&) noexcept;
  frame_receiver& operator=(frame_receiver&&) noexcept;
  ~frame_receiver();

  /// Takes the next samples. `on_frame` is called from inside this, and from `finish`.
  void feed(std::span<const float> samples);

  /// The input has ended.
  void finish();

  /// How many carriers were ignored for their voltage.
  [[nodiscard]] std::uint64_t weak_carriers() const noexcept;

 private:
  class assembler;

  std::unique_ptr<assembler> assembler_;
};

}  // namespace hart::modem
