#include <hart/frame/frame.hpp>
#include <hart/modem/modulator.hpp>

#include "cli/log_line.hpp"
#include "cli/modem/commands.hpp"
#include "cli/modem/recording.hpp"
#include "cli/terminal.hpp"

#include <iostream>

namespace hart::cli {
namespace {

// Over an hour of sound.
constexpr std::size_t most_bytes_to_encode = 1 << 19;

bytes typed_bytes(const invocation& given) {
  bytes typed =
      from_hex(fmt::to_string(fmt::join(given.words.begin() + 2, given.words.end(), " ")));
  if (given.words.size() > 2) return typed;
  for_each_log_line(std::cin, [&typed](const log_line& line) {
    typed.insert(typed.end(), line.data.begin(), line.data.end());
    if (typed.size() > most_bytes_to_encode) {
      throw error{errc::invalid_value,
                  fmt::format("more than {} bytes of frames", most_bytes_to_encode)};
    }
  });
  return typed;
}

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

exit_code encode_sound(const invocation& given) {
  const unsigned rate = given
                            .number("--rate", static_cast<unsigned>(modem::lowest_rate),
                                    static_cast<unsigned>(modem::highest_rate))
                            .value_or(48000);
  const modem::modulator_options options{
      static_cast<double>(rate), static_cast<float>(given.real("--level", 0.001, 1).value_or(0.5))};
  const std::vector<bytes> frames =
      transmissions_in(typed_bytes(given), given.number("--preambles", 2, 20));
  // A tenth of a second of silence stands before, between and after the frames.
  std::size_t piece = 0;
  write_sound_file(given.words[1], static_cast<int>(rate), [&] {
    const std::size_t present = piece++;
    if (present > 2 * frames.size()) return std::vector<float>{};
    return present % 2 == 0 ? std::vector<float>(rate / 10)
                            : modem::modulate(frames[present / 2], options);
  });
  if (given.json) print(to_json({value::record{{"frames", {std::int64_t{std::ssize(frames)}}}}}));
  return exit_code::done;
}

}  // namespace hart::cli
