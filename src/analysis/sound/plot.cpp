#include "analysis/sound/plot.hpp"

#include "modem/signal.hpp"

#include <cmath>

namespace hart::analysis {
namespace {

constexpr std::size_t characters_per_row = 5;
constexpr double bit_width = 20;
constexpr double row_height = 150;
constexpr double wave_height = 70;
constexpr double margin = 30;
constexpr double bits_per_character = 11;

struct waveform {
  std::span<const float> samples;
  modem::signal_time first;
  double rate;

  [[nodiscard]] double index_at(modem::signal_time moment) const {
    return (moment - first).count() * rate;
  }
  [[nodiscard]] std::size_t bounded(double index) const {
    return static_cast<std::size_t>(std::clamp(index, 0.0, static_cast<double>(samples.size())));
  }
};

struct vertical_scale {
  double middle = 0;
  double span = 1;
};

vertical_scale scale_of(std::span<const float> samples) {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -lowest;
  for (const double sample : samples) {
    if (!std::isfinite(sample)) continue;
    lowest = std::min(lowest, sample);
    highest = std::max(highest, sample);
  }
  return highest > lowest ? vertical_scale{(highest + lowest) / 2, highest - lowest}
                          : vertical_scale{};
}

std::string draw_character(const modem::character& shown, bool is_preamble, const waveform& wave,
                           vertical_scale scale) {
  const double samples_per_bit = wave.rate / modem::detail::bit_rate;
  std::string drawn;
  double left = 0;
  for (const bool bit : modem::detail::bits_of(shown.value)) {
    const bool is_data = left > 0 && left < 9 * bit_width;
    drawn += fmt::format(
        R"(<rect x="{:g}" width="{:g}" height="{:g}" fill="{}"/><text x="{:g}" y="{:g}" fill="{}">{:d}</text>)",
        left, bit_width, wave_height, bit ? "#e4eefa" : "#fdf0dc", left + bit_width / 2,
        wave_height + 16, is_data ? "#000" : "#999", bit);
    left += bit_width;
  }
  const double start = wave.index_at(shown.start);
  drawn += R"(<polyline fill="none" stroke="#14407a" points=")";
  for (std::size_t at = wave.bounded(start);
       at < wave.bounded(start + bits_per_character * samples_per_bit + 1); ++at) {
    if (!std::isfinite(wave.samples[at])) continue;
    drawn += fmt::format(
        "{:.1f},{:.1f} ", (static_cast<double>(at) - start) / samples_per_bit * bit_width,
        wave_height * (0.5 - 0.94 * (wave.samples[at] - scale.middle) / scale.span));
  }
  return drawn +
         fmt::format(
             R"("/><path d="M0 0V{:g}" stroke="#666"/><text x="{:g}" y="{:g}" font-size="18" fill="{}">{:02X}</text>)",
             wave_height + 44, left / 2, wave_height + 40, is_preamble ? "#999" : "#000",
             shown.value);
}

}  // namespace

std::string plot_frame(const modem::heard_frame& heard, std::span<const float> samples,
                       modem::signal_time first, double sample_rate, std::string_view caption) {
  const waveform wave{samples, first, sample_rate};
  const std::size_t from = wave.bounded(wave.index_at(heard.characters.front().start));
  const std::size_t to = wave.bounded(wave.index_at(heard.characters.back().start) +
                                      bits_per_character * sample_rate / modem::detail::bit_rate);
  const vertical_scale scale = scale_of(samples.subspan(from, to - from));

  constexpr double character_width = bits_per_character * bit_width;
  const std::size_t rows = (heard.characters.size() + characters_per_row - 1) / characters_per_row;
  std::string drawing = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{:g}" height="{:g}" font-family="monospace" font-size="13" )"
      R"(text-anchor="middle"><rect width="100%" height="100%" fill="#fff"/><text x="50%" y="24">{}</text>)"
      "\n",
      2 * margin + characters_per_row * character_width,
      margin + static_cast<double>(rows) * row_height, caption);
  const std::size_t preambles = heard.characters.size() - heard.candidate.raw.size();
  for (std::size_t index = 0; index < heard.characters.size(); ++index) {
    const std::size_t row = index / characters_per_row;
    drawing +=
        fmt::format("<g transform=\"translate({:g} {:g})\">{}</g>\n",
                    margin + static_cast<double>(index % characters_per_row) * character_width,
                    1.5 * margin + static_cast<double>(row) * row_height,
                    draw_character(heard.characters[index], index < preambles, wave, scale));
  }
  return drawing + "</svg>\n";
}

}  // namespace hart::analysis
