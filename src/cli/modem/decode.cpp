
#include "cli/connection.hpp"
#include "cli/modem/commands.hpp"
#include "cli/modem/plot.hpp"
#include "cli/modem/recording.hpp"
#include "cli/terminal.hpp"
#include "cli/text_lines.hpp"
#include "master/passwords.hpp"

#include <boost/circular_buffer.hpp>

#include <cmath>
#include <filesystem>

namespace hart::cli {
namespace {

// Flat tops at full scale, which a sine does not have.
struct level_meter {
  void add(std::span<const float> samples) {
    for (const float sample : samples) {
      const float size = std::abs(sample);
      peak = std::max(peak, size);
      flat_samples += size > 0.98F && sample == previous ? 1 : 0;
      previous = sample;
    }
  }

  float peak = 0;
  float previous = 0;
  std::uint64_t flat_samples = 0;
};

double rounded(double number, double per_unit) { return std::round(number * per_unit) / per_unit; }

// Listens to each channel of a recording, and prints what it hears.
class sound_decoder {
 public:
  sound_decoder(const invocation& given, recording& source)
      : given_{given},
        source_{source},
        plotted_frame_{given.number("--frame", 1, 1'000'000'000).value_or(1)} {
    constexpr double longest_frame_seconds = 5;
    const auto volts = given.real("--volts", 0.001, 1000);
    in_volts_ = volts || source.in_volts;
    const auto only = given.number("--channel", 1, source.channels);
    for (unsigned number = only.value_or(1); number <= only.value_or(source.channels); ++number) {
      const auto on_frame = [this, index = channels_.size()](const modem::heard_frame& heard) {
        show(channels_[index], heard);
      };
      channels_.push_back(
          {number,
           {{source.sample_rate, in_volts_ ? std::optional{volts.value_or(1)} : std::nullopt},
            on_frame}});
      if (given.has("--plot"))
        channels_.back().recent.set_capacity(
            static_cast<std::size_t>(longest_frame_seconds * source.sample_rate));
    }
  }

  void feed(const std::vector<std::vector<float>>& block) {
    for (channel& each : channels_) {
      const std::vector<float>& samples = block[each.number - 1];
      meter_.add(samples);
      if (each.recent.capacity() != 0)
        each.recent.insert(each.recent.end(), samples.begin(), samples.end());
      each.samples += samples.size();
      each.receiver.feed(samples);
    }
  }

  exit_code finish() {
    constexpr float faint = 0.002F;
    std::uint64_t weak = 0;
    for (channel& each : channels_) {
      each.receiver.finish();
      weak += each.receiver.weak_carriers();
    }
    if (!source_.in_volts && meter_.flat_samples >= 10)
      report("hartctl: the recording is clipped: lower its level");
    if (weak != 0) {
      report(
          fmt::format("hartctl: the level is too low: {} carriers were ignored, as HART needs 120 "
                      "mV peak to peak",
                      weak));
    } else if (!source_.in_volts && meter_.peak < faint) {
      report(fmt::format("hartctl: the level is too low, at {:.2g} of full scale: raise it",
                         meter_.peak));
    }
    if (frames_ == 0) report("hartctl: no frame found");
    return all_good_ ? exit_code::done : exit_code::damaged_frame;
  }

  [[nodiscard]] bool owes_plot() const { return given_.has("--plot") && !plotted_; }

 private:
  struct channel {
    unsigned number;
    modem::frame_receiver receiver;
    boost::circular_buffer<float> recent{};
    std::uint64_t samples = 0;
  };

  // A stereo file often holds one signal twice.
  bool is_repeat(const modem::heard_frame& heard) {
    const modem::signal_time end = heard.characters.back().start;
    const bytes raw{heard.candidate.raw.begin(), heard.candidate.raw.end()};
    const bool seen = std::any_of(latest_.begin(), latest_.end(), [&](const auto& earlier) {
      return earlier.second == raw &&
             std::chrono::abs(earlier.first - end) < std::chrono::milliseconds{5};
    });
    latest_.push_back({end, raw});
    return seen;
  }

  void show(channel& from, const modem::heard_frame& heard) {
    if (is_repeat(heard)) return;
    const bool good = heard.candidate.frame().has_value();
    const double time = rounded(source_.start + heard.characters.front().start.count(), 1e6);
    const std::string hex = to_hex(passwords_.blanked(heard.candidate.raw));
    const std::string problem = good ? "" : to_string(heard.candidate.fault);
    all_good_ = all_good_ && good;
    if (!good) {
      report(fmt::format("hartctl: damaged frame at {:.3f} s ({}): {}", time, problem, hex));
    } else if (given_.json) {
      print(to_json(
          {value::record{{"frame", {hex}},
                         {"time", {time}},
                         {"channel", {std::int64_t{from.number}}},
                         {"level", {rounded(heard.quality.level, 1e6)}},
                         {"level_unit", {std::string{in_volts_ ? "V" : "full_scale"}}},
                         {"frequency_error", {rounded(heard.quality.frequency_error, 100)}},
                         {"signal_to_noise", {rounded(heard.quality.signal_to_noise, 10)}}}}));
    } else {
      print(hex);
    }
    if (++frames_ == plotted_frame_ && given_.has("--plot") &&
        !passwords_.is_secret(heard.candidate)) {
      plot(from, heard,
           fmt::format("at {:.3f} s, {:.3g}{} p-p, clock {:+.2f} %, Eb/N0 {:.1f} dB{}{}", time,
                       heard.quality.level, in_volts_ ? " V" : "", heard.quality.frequency_error,
                       heard.quality.signal_to_noise, good ? "" : "; ", problem));
    }
  }

  void plot(channel& from, const modem::heard_frame& heard, std::string_view caption) {
    const std::span<const float> samples{from.recent.linearize(), from.recent.size()};
    const modem::signal_time first{static_cast<double>(from.samples - samples.size()) /
                                   source_.sample_rate};
    std::ofstream file{*given_.text("--plot")};
    file << plot_frame(heard, samples, first, source_.sample_rate, caption) << std::flush;
    plotted_ = file.good();
  }

  const invocation& given_;
  recording& source_;
  unsigned plotted_frame_;
  bool in_volts_ = false;
  std::vector<channel> channels_;
  boost::circular_buffer<std::pair<modem::signal_time, bytes>> latest_{64};
  detail::password_filter passwords_{plugins()};
  level_meter meter_;
  std::uint64_t frames_ = 0;
  bool all_good_ = true;
  bool plotted_ = false;
};

template <class Step>
auto naming(const std::string& path, Step step) {
  try {
    return step();
  } catch (const error& fault) {
    throw error{fault.code(), fmt::format("{}: {}", in_quotes(path), fault)};
  }
}

}  // namespace

exit_code decode_sound(const invocation& given) {
  const std::string& path = given.words[1];
  if (std::error_code ignored;
      std::filesystem::equivalent(path, given.text("--plot").value_or(""), ignored)) {
    throw error{errc::invalid_value, "--plot would overwrite the recording"};
  }
  const std::ifstream readable = path == "-" ? std::ifstream{} : open_input(path);
  const auto source = naming(path, [&path] {
    // libsndfile takes UTF-16's byte-order mark for MPEG.
    const std::string extension = std::filesystem::path{path}.extension().string();
    const bool is_table =
        extension == ".csv" || extension == ".CSV" || extension == ".txt" || extension == ".tsv";
    auto sound = is_table ? nullptr : open_sound_file(path);
    return sound ? std::move(sound) : open_scope_trace(path);
  });
  sound_decoder decoder{given, *source};
  std::optional<error> damage;
  for (std::vector<std::vector<float>> block;;) {
    try {
      if (!naming(path, [&] { return source->read(block); })) break;
    } catch (const error& fault) {
      damage = fault;
      break;
    }
    decoder.feed(block);
  }
  const exit_code outcome = decoder.finish();
  if (damage) throw error{*damage};
  if (decoder.owes_plot()) {
    throw error{errc::invalid_value,
                "no plot was made: there is no such frame, it holds a password, or the file cannot "
                "be written"};
  }
  return outcome;
}

}  // namespace hart::cli
