#pragma once

#include <hart/analysis/decode.hpp>
#include <hart/modem/demodulator.hpp>

#include <optional>

namespace hart::analysis {

/// A frame that was heard in a recording.
struct sound_frame {
  bytes frame;           ///< Without its preambles. Passwords are blanked.
  std::string problem;   ///< Why it is damaged; empty if it is good.
  double time = 0;       ///< When it began, in seconds by the recording's own clock.
  unsigned channel = 1;  ///< Counted from 1.
  modem::signal_quality quality{};
  bool in_volts = false;  ///< Otherwise its level is a share of full scale.
};

/// How to listen to a recording, and who hears of it. An exception from a hook ends the reading.
struct listen_options {
  std::optional<unsigned> channel{};  ///< This one alone, counted from 1; by default all.
  /// What a sample of 1 is on the loop, so that HART's carrier detect applies.
  std::optional<double> volts{};
  /// A signal that two channels hold is passed on once.
  std::function<void(const sound_frame&)> on_frame{};
  notice_hook on_notice{};  ///< Hears that the level is too high or too low.
  /// Gets an SVG drawing of one frame's waveform, bits and bytes, unless it holds a password.
  std::function<void(std::string_view)> on_plot{};
  std::uint64_t plotted_frame = 1;  ///< Counted from 1, damaged ones included.
};

/// A sound file, or an oscilloscope's table of time and voltage, that is open for reading.
class recording {
 public:
  /// The path `-` stands for sound on standard input.
  /// Errors: throws `errc::invalid_value`, naming the file and the cause; for any sound file in a
  /// build without libsndfile.
  explicit recording(const std::filesystem::path& path);
  recording(recording&&) noexcept;
  recording& operator=(recording&&) noexcept;
  ~recording();

  /// How many signals it holds.
  [[nodiscard]] unsigned channels() const noexcept;

  /// Reads it to its end, in memory that does not grow with its length. `plugins` tell which frames
  /// hold a password. Errors: throws `errc::invalid_value` for an option out of range, for a second
  /// call, or where the file is damaged, once all that came before has been passed on.
  decode_summary listen(const registry& plugins, const listen_options& options);

 private:
  struct state;

  std::unique_ptr<state> state_;
};

/// How frames are to sound.
struct sound_options {
  unsigned sample_rate = 48000;
  float level = 0.5F;                   ///< The peak, as a share of full scale.
  std::optional<unsigned> preambles{};  ///< 2 to 20; by default as given, and at least 5.
};

/// Writes HART frames, which follow one another in `frames`, as sound with a tenth of a second of
/// silence around each. The file's extension names its format. Gives the number of frames.
/// Errors: throws `errc::invalid_value` if the file cannot be written; and before it is touched,
/// for a frame that is not whole, for an option out of range, or without libsndfile.
std::size_t write_sound(const std::filesystem::path& path, byte_view frames,
                        const sound_options& options = {});

/// A record with the keys of `hartctl modem decode --json`, and `problem` if there is one.
value to_value(const sound_frame& heard);

/// The frame in hex; for a damaged one, its time and problem too.
std::string to_string(const sound_frame& heard);

}  // namespace hart::analysis

template <>
struct fmt::formatter<hart::analysis::sound_frame>
    : hart::detail::to_string_formatter<hart::analysis::sound_frame> {};
