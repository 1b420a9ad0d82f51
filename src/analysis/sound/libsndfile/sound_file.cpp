#include <hart/model/text.hpp>

#include "analysis/sound/resampler.hpp"
#include "analysis/sound/signal_source.hpp"
#include "modem/signal.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <sndfile.hh>

#include <filesystem>
#include <sstream>

namespace hart::analysis {
namespace {

// libsndfile reads what there is, and only its log tells that the header promised more.
bool is_cut_short(SndfileHandle& file) {
  constexpr long long unknown_length = 0x7FFF0000;  // From here up, a program wrote to a pipe.
  std::array<char, 16384> log{};
  file.command(SFC_GET_LOG_INFO, log.data(), log.size() - 1);
  std::istringstream lines{log.data()};
  for (std::string line; std::getline(lines, line);) {
    long long promised = 0;
    long long held = 0;
    if (std::sscanf(line.c_str(), "%*[^:]: %18lld (should be %18lld)", &promised, &held) == 2 &&
        promised > held + 8 && promised < unknown_length) {
      return true;
    }
  }
  return false;
}

class sound_file final : public signal_source {
 public:
  explicit sound_file(const SndfileHandle& file)
      : file_{file}, thinning_{std::ceil(file.samplerate() / modem::highest_rate)} {
    sample_rate = file.samplerate() / std::max(thinning_, 1.0);
    modem::detail::check_sample_rate(sample_rate);
    channels = static_cast<unsigned>(file.channels());
    interleaved_.resize(std::size_t{channels} * block_frames);
    thinners_.resize(channels);
  }

  bool read(std::vector<std::vector<float>>& block) override {
    const sf_count_t got = failed_ ? 0 : file_.readf(interleaved_.data(), block_frames);
    failed_ = failed_ || file_.error() != SF_ERR_NO_ERROR;
    if (got <= 0) {
      check_whole();
      return false;
    }
    block.resize(channels);
    for (std::size_t channel = 0; channel < channels; ++channel) {
      block[channel].clear();
      for (sf_count_t frame = 0; frame < got; ++frame) {
        const float sample = interleaved_[static_cast<std::size_t>(frame) * channels + channel];
        if (thinning_ <= 1) {
          block[channel].push_back(sample);
        } else {
          thinners_[channel].add(static_cast<double>(frames_ + frame) / thinning_, sample,
                                 block[channel]);
        }
      }
    }
    frames_ += got;
    return true;
  }

 private:
  static constexpr sf_count_t block_frames = 4096;

  void check_whole() {
    const bool length_known = file_.seek(0, SEEK_CUR) >= 0 && file_.frames() != SF_COUNT_MAX;
    if (failed_ || (length_known && frames_ < file_.frames()) || is_cut_short(file_)) {
      throw error{errc::invalid_value,
                  fmt::format("it is cut short or damaged after {:.3f} s",
                              static_cast<double>(frames_) / file_.samplerate())};
    }
  }

  SndfileHandle file_;
  double thinning_;
  std::vector<float> interleaved_;
  std::vector<resampler> thinners_;
  sf_count_t frames_ = 0;
  bool failed_ = false;
};

int format_for(const std::string& path) {
  const std::string extension = std::filesystem::path{path}.extension().string();
  for (const auto& [known, format] : {std::pair{".wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16},
                                      {".flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16},
                                      {".aiff", SF_FORMAT_AIFF | SF_FORMAT_PCM_16},
                                      {".au", SF_FORMAT_AU | SF_FORMAT_PCM_16},
                                      {".caf", SF_FORMAT_CAF | SF_FORMAT_PCM_16},
                                      {".w64", SF_FORMAT_W64 | SF_FORMAT_PCM_16},
                                      {".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS}}) {
    if (boost::algorithm::iequals(extension, known)) return format;
  }
  throw error{
      errc::invalid_value,
      fmt::format(
          "{} names no kind of sound file: end it with .wav, .flac, .aiff, .au, .caf, .w64 or .ogg",
          in_quotes(path))};
}

}  // namespace

std::unique_ptr<signal_source> open_sound_file(const std::string& path) {
  const SndfileHandle file{path};
  if (file.error() == SF_ERR_UNRECOGNISED_FORMAT) return nullptr;
  if (file.error() != SF_ERR_NO_ERROR) {
    throw error{errc::invalid_value,
                fmt::format("it is damaged, cut short or unreadable: {}", file.strError())};
  }
  return std::make_unique<sound_file>(file);
}

void write_sound_file(const std::string& path, int sample_rate,
                      const std::function<std::vector<float>()>& next) {
  SndfileHandle file{path, SFM_WRITE, format_for(path), 1, sample_rate};
  while (file.error() == SF_ERR_NO_ERROR) {
    const std::vector<float> piece = next();
    if (piece.empty()) return;
    if (file.write(piece.data(), std::ssize(piece)) != std::ssize(piece)) break;
  }
  throw error{errc::invalid_value,
              fmt::format("cannot write {}: {}", in_quotes(path), file.strError())};
}

}  // namespace hart::analysis
