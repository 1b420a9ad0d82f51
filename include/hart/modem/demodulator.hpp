#pragma once

#include <hart/model/format.hpp>
#include <hart/modem/modulator.hpp>

#include <chrono>
#include <memory>
#include <optional>

namespace hart::modem {

/// A moment, counted from the first sample.
using signal_time = std::chrono::duration<double>;

/// What the samples mean.
struct demodulator_options {
  double sample_rate = 48000;

  /// The volts on the loop for a sample of 1. With it, a carrier counts from 120 mV peak to peak
  /// and not at 80 mV, as in HART. Without it, any level that stands out from the noise counts.
  std::optional<double> volts_full_scale{};
};

/// One character as it was decided. Nothing is ever repaired.
struct character {
  std::uint8_t value = 0;
  bool parity_error = false;
  bool framing_error = false;
  signal_time start{};  ///< Of its start bit.
};

/// How the present carrier has sounded so far.
struct signal_quality {
  double level = 0;            ///< Peak to peak: in volts if their scale is known, else in samples.
  double frequency_error = 0;  ///< In percent; positive if the sender is fast.
  double signal_to_noise = 0;  ///< Eb/N0, in dB.
};

/// Turns samples into characters. Any split of the input gives the same output, and nothing is
/// allocated after construction.
class demodulator {
 public:
  /// Told what is heard, from inside `feed` and `finish`.
  class listener {
   public:
    /// Comes within three bits of the character's end; the first few of a carrier may come later.
    virtual void on_character(const character& heard) = 0;

    /// Follows the last character of a carrier. `too_weak` tells instead of one that was ignored
    /// for its voltage.
    virtual void on_carrier_end(bool too_weak) = 0;

   protected:
    ~listener() = default;
  };

  /// Allocates all that it will need.
  /// Errors: throws `errc::invalid_value` for a rate or scale out of range.
  explicit demodulator(const demodulator_options& options = {});
  demodulator(demodulator&&) noexcept;
  demodulator& operator=(demodulator&&) noexcept;
  ~demodulator();

  /// Samples that are not finite count as silence.
  void feed(std::span<const float> samples, listener& events);

  /// The input has ended: gives what is still undecided.
  void finish(listener& events);

  /// Of the present carrier, or else the last.
  [[nodiscard]] signal_quality quality() const noexcept;

 private:
  struct stages;

  std::unique_ptr<stages> stages_;
};

/// Its value in hex, and any error.
inline std::string to_string(const character& shown) {
  return fmt::format("{:02X}{}{}", shown.value, shown.parity_error ? " parity error" : "",
                     shown.framing_error ? " framing error" : "");
}

/// The three figures.
inline std::string to_string(const signal_quality& shown) {
  return fmt::format("level {:.3g}, frequency {:+.2f} %, Eb/N0 {:.1f} dB", shown.level,
                     shown.frequency_error, shown.signal_to_noise);
}

}  // namespace hart::modem

template <>
struct fmt::formatter<hart::modem::character>
    : hart::detail::to_string_formatter<hart::modem::character> {};

template <>
struct fmt::formatter<hart::modem::signal_quality>
    : hart::detail::to_string_formatter<hart::modem::signal_quality> {};
