#include <hart/model/error.hpp>

#include "cli/modem/commands.hpp"

namespace hart::cli {
namespace {

exit_code run_modem(const invocation& given) {
  const auto& words = given.words;
  const bool encoding = words.size() >= 2 && words[0] == "encode";
  if (!encoding && (words.size() != 2 || words[0] != "decode")) {
    throw error{errc::invalid_value, "say `modem encode FILE [HEX...]` or `modem decode FILE`"};
  }
  for (const flag& each : modem_verb().flags) {
    if (given.has(each.name) && !std::string_view{each.help}.starts_with(words[0])) {
      throw error{errc::invalid_value, fmt::format("modem {} takes no {}", words[0], each.name)};
    }
  }
  return encoding ? encode_sound(given) : decode_sound(given);
}

}  // namespace

verb modem_verb() {
  return {
      "modem",
      "Turns frames into a sound file, or a recording into frames",
      run_modem,
      "encode FILE [HEX...], which reads standard input without any; or decode FILE",
      {{"--rate", "HZ", "encode: the sample rate; 48000 by default"},
       {"--level", "SHARE", "encode: the peak, as a share of full scale; 0.5 by default"},
       {"--preambles", "N", "encode: before each frame; by default as given, and at least 5"},
       {"--channel", "N", "decode: this channel alone, counted from 1"},
       {"--volts", "VOLTS", "decode: what a sample of 1 is on the loop, for HART's carrier detect"},
       {"--plot", "FILE", "decode: draw a frame as SVG"},
       {"--frame", "N", "decode: which to draw, damaged ones counted; 1 by default"}}};
}

}  // namespace hart::cli
