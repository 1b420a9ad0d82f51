#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace hart::analysis {

/// A signal that is read a block at a time, at a rate that the modem takes.
class signal_source {
 public:
  virtual ~signal_source() = default;

  /// Replaces `block` with the next samples of each channel. False at the end.
  /// Errors: throws `errc::invalid_value` where the file is damaged, after all that came before.
  virtual bool read(std::vector<std::vector<float>>& block) = 0;

  double sample_rate = 0;
  unsigned channels = 1;
  double start = 0;       ///< The time of the first sample, in seconds.
  bool in_volts = false;  ///< Otherwise full scale is 1.
};

/// This and `write_sound_file` are the seam to libsndfile.
/// Null if libsndfile does not take it for sound. Errors: throws `errc::invalid_value`.
std::unique_ptr<signal_source> open_sound_file(const std::string& path);

/// An oscilloscope's table of time and voltage. Errors: throws `errc::invalid_value`.
std::unique_ptr<signal_source> open_scope_trace(const std::string& path);

/// Writes one channel, in the format that the file's extension names. `next` gives the samples
/// piece by piece, and then none. Errors: throws `errc::invalid_value`.
void write_sound_file(const std::string& path, int sample_rate,
                      const std::function<std::vector<float>()>& next);

}  // namespace hart::analysis
