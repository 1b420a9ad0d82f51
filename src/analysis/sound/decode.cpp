#include <hart/analysis/sound.hpp>

#include "analysis/logs/text_lines.hpp"
#include "analysis/sound/plot.hpp"
#include "analysis/sound/signal_source.hpp"
#include "master/passwords.hpp"

#include <boost/circular_buffer.hpp>

#include <cmath>
#include <filesystem>

namespace hart::analysis {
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

// Listens to each channel of a recording, and passes on what it hears.
class sound_decoder {
 public:
  sound_decoder(const signal_source& source, const registry& plugins, const listen_options& options)
      : options_{options},
        source_{source},
        in_volts_{options.volts || source.in_volts},
        passwords_{plugins} {
    constexpr double longest_frame_seconds = 5;
    const auto only = options.channel;
    for (unsigned number = only.value_or(1); number <= only.value_or(source.channels); ++number) {
      const auto on_frame = [this, index = channels_.size()](const modem::heard_frame& heard) {
        pass_on(channels_[index], heard);
      };
      channels_.push_back({number,
                           {{source.sample_rate,
                             in_volts_ ? std::optional{options.volts.value_or(1)} : std::nullopt},
                            on_frame}});
      if (options.on_plot)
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

  decode_summary finish() {
    constexpr float faint = 0.002F;
    std::uint64_t weak = 0;
    for (channel& each : channels_) {
      each.receiver.finish();
      weak += each.receiver.weak_carriers();
    }
    if (!source_.in_volts && meter_.flat_samples >= 10)
      notice("the recording is clipped: lower its level");
    if (weak != 0) {
      notice(
          fmt::format("the level is too low: {} carriers were ignored, as HART needs 120 "
                      "mV peak to peak",
                      weak));
    } else if (!source_.in_volts && meter_.peak < faint) {
      notice(fmt::format("the level is too low, at {:.2g} of full scale: raise it", meter_.peak));
    }
    if (summary_.frames == 0) notice("no frame found");
    return summary_;
  }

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

  void notice(std::string_view words) const {
    if (options_.on_notice) options_.on_notice(words);
  }

  void pass_on(channel& from, const modem::heard_frame& heard) {
    if (is_repeat(heard)) return;
    const bool good = heard.candidate.frame().has_value();
    const sound_frame found{
        .frame = passwords_.blanked(heard.candidate.raw),
        .problem = good ? "" : to_string(heard.candidate.fault),
        .time = rounded(source_.start + heard.characters.front().start.count(), 1e6),
        .channel = from.number,
        .quality = heard.quality,
        .in_volts = in_volts_};
    summary_.all_good = summary_.all_good && good;
    if (options_.on_frame) options_.on_frame(found);
    if (++summary_.frames == options_.plotted_frame && options_.on_plot &&
        !passwords_.is_secret(heard.candidate)) {
      plot(
          from, heard,
          fmt::format("at {:.3f} s, {:.3g}{} p-p, clock {:+.2f} %, Eb/N0 {:.1f} dB{}{}", found.time,
                      heard.quality.level, in_volts_ ? " V" : "", heard.quality.frequency_error,
                      heard.quality.signal_to_noise, good ? "" : "; ", found.problem));
    }
  }

  void plot(channel& from, const modem::heard_frame& heard, std::string_view caption) {
    const std::span<const float> samples{from.recent.linearize(), from.recent.size()};
    const modem::signal_time first{static_cast<double>(from.samples - samples.size()) /
                                   source_.sample_rate};
    options_.on_plot(plot_frame(heard, samples, first, source_.sample_rate, caption));
  }

  const listen_options& options_;
  const signal_source& source_;
  bool in_volts_;
  std::vector<channel> channels_;
  boost::circular_buffer<std::pair<modem::signal_time, bytes>> latest_{64};
  detail::password_filter passwords_;
  level_meter meter_;
  decode_summary summary_;
};

template <class Step>
auto naming(const std::string& path, Step step) {
  try {
    return step();
  } catch (const error& fault) {
    throw error{fault.code(), fmt::format("{}: {}", in_quotes(path), fault)};
  }
}

std::unique_ptr<signal_source> open_signal(const std::filesystem::path& path) {
  // libsndfile takes UTF-16's byte-order mark for MPEG.
  const std::string extension = path.extension().string();
  const bool is_table =
      extension == ".csv" || extension == ".CSV" || extension == ".txt" || extension == ".tsv";
  auto sound = is_table ? nullptr : open_sound_file(path.string());
  return sound ? std::move(sound) : open_scope_trace(path.string());
}

}  // namespace

struct recording::state {
  std::string name;
  std::unique_ptr<signal_source> source;
  bool is_read = false;
};

recording::recording(const std::filesystem::path& path) : state_{std::make_unique<state>()} {
  state_->name = path.string();
  const std::ifstream readable = path == "-" ? std::ifstream{} : open_input(state_->name);
  state_->source = naming(state_->name, [&path] { return open_signal(path); });
}

recording::recording(recording&&) noexcept = default;
recording& recording::operator=(recording&&) noexcept = default;
recording::~recording() = default;

unsigned recording::channels() const noexcept { return state_->source->channels; }

decode_summary recording::listen(const registry& plugins, const listen_options& options) {
  if (options.channel && (*options.channel == 0 || *options.channel > channels())) {
    throw error{errc::invalid_value, fmt::format("the channel cannot be {}; allowed: 1 to {}",
                                                 *options.channel, channels())};
  }
  sound_decoder decoder{*state_->source, plugins, options};
  if (std::exchange(state_->is_read, true))
    throw error{errc::invalid_value, "a recording is read once: open it again"};
  std::optional<error> damage;
  for (std::vector<std::vector<float>> block;;) {
    try {
      if (!naming(state_->name, [&] { return state_->source->read(block); })) break;
    } catch (const error& fault) {
      damage = fault;
      break;
    }
    decoder.feed(block);
  }
  const decode_summary summary = decoder.finish();
  if (damage) throw error{*damage};
  return summary;
}

value to_value(const sound_frame& heard) {
  value::record members{{"frame", {to_hex(heard.frame)}},
                        {"time", {heard.time}},
                        {"channel", {std::int64_t{heard.channel}}},
                        {"level", {rounded(heard.quality.level, 1e6)}},
                        {"level_unit", {std::string{heard.in_volts ? "V" : "full_scale"}}},
                        {"frequency_error", {rounded(heard.quality.frequency_error, 100)}},
                        {"signal_to_noise", {rounded(heard.quality.signal_to_noise, 10)}}};
  if (!heard.problem.empty()) members.push_back({"problem", {heard.problem}});
  return {std::move(members)};
}

std::string to_string(const sound_frame& heard) {
  if (heard.problem.empty()) return to_hex(heard.frame);
  return fmt::format("damaged frame at {:.3f} s ({}): {}", heard.time, heard.problem,
                     to_hex(heard.frame));
}

}  // namespace hart::analysis
