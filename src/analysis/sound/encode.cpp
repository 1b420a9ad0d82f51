#include <hart/analysis/sound.hpp>
#include <hart/frame/frame.hpp>
#include <hart/modem/modulator.hpp>

#include "analysis/sound/signal_source.hpp"

namespace hart::analysis {
namespace {

std::vector<bytes> transmissions_in(byte_view typed, std::optional<unsigned> preambles) {
  constexpr std::size_t usual_preambles = 5;
  std::vector<bytes> found;
  while (!typed.empty()) {
    const frame_candidate next = inspect_frame(typed);
    if (!next.frame()) {
      throw error{errc::invalid_value, fmt::format("frame {} is not whole: {}", found.size() + 1,
                                                   to_string(next.fault))};
    }
    bytes& wire =
        found.emplace_back(preambles.value_or(std::max(next.preambles, usual_preambles)), 0xFF);
    wire.insert(wire.end(), next.raw.begin(), next.raw.end());
    typed = typed.subspan(next.preambles + next.raw.size());
  }
  if (found.empty()) throw error{errc::invalid_value, "no frame was given"};
  return found;
}

}  // namespace

std::size_t write_sound(const std::filesystem::path& path, byte_view frames,
                        const sound_options& options) {
  if (options.preambles && (*options.preambles < 2 || *options.preambles > 20)) {
    throw error{errc::invalid_value,
                fmt::format("preambles cannot be {}; allowed: 2 to 20", *options.preambles)};
  }
  const std::vector<bytes> wires = transmissions_in(frames, options.preambles);
  const modem::modulator_options tone{static_cast<double>(options.sample_rate), options.level};
  modem::modulate(wires.front(), tone);  // Throws for a rate or level out of range.
  // A tenth of a second of silence stands before, between and after the frames.
  std::size_t piece = 0;
  write_sound_file(path.string(), static_cast<int>(options.sample_rate), [&] {
    const std::size_t present = piece++;
    if (present > 2 * wires.size()) return std::vector<float>{};
    return present % 2 == 0 ? std::vector<float>(options.sample_rate / 10)
                            : modem::modulate(wires[present / 2], tone);
  });
  return wires.size();
}

}  // namespace hart::analysis
