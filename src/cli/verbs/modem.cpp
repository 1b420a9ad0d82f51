#include <hart/analysis/sound.hpp>
#include <hart/modem/modulator.hpp>

#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

#include <fstream>
#include <iostream>

namespace hart::cli {
namespace {

exit_code encode_sound(const invocation& given) {
  constexpr std::size_t most_bytes = 1 << 19;  // Over an hour of sound.
  analysis::sound_options options;
  options.sample_rate = given
                            .number("--rate", static_cast<unsigned>(modem::lowest_rate),
                                    static_cast<unsigned>(modem::highest_rate))
                            .value_or(options.sample_rate);
  options.level = static_cast<float>(given.real("--level", 0.001, 1).value_or(options.level));
  options.preambles = given.number("--preambles", 2, 20);
  const auto hex = std::span{given.words}.subspan(2);
  const bytes typed = hex.empty() ? analysis::bytes_in_log(std::cin, most_bytes)
                                  : from_hex(fmt::to_string(fmt::join(hex, " ")));
  const auto frames =
      static_cast<std::int64_t>(analysis::write_sound(given.words[1], typed, options));
  if (given.json) print(to_json({value::record{{"frames", {frames}}}}));
  return exit_code::done;
}

void show_heard(const analysis::sound_frame& heard, bool json) {
  if (heard.problem.empty()) {
    print(json ? to_json(to_value(heard)) : to_string(heard));
  } else {
    report_notice(to_string(heard));
  }
}

exit_code decode_sound(const invocation& given) {
  const auto plot = given.text("--plot");
  if (std::error_code ignored; plot && std::filesystem::equivalent(given.words[1], *plot, ignored))
    throw error{errc::invalid_value, "--plot would overwrite the recording"};
  analysis::recording source{given.words[1]};
  analysis::listen_options options{
      .channel = given.number("--channel", 1, source.channels()),
      .volts = given.real("--volts", 0.001, 1000),
      .on_frame = [&given](const analysis::sound_frame& heard) { show_heard(heard, given.json); },
      .on_notice = report_notice,
      .plotted_frame = given.number("--frame", 1, 1'000'000'000).value_or(1)};
  bool plotted = false;
  if (plot) {
    options.on_plot = [&](std::string_view drawing) {
      std::ofstream file{*plot};
      plotted = (file << drawing << std::flush).good();
    };
  }
  const bool all_good = source.listen(plugins(), options).all_good;
  if (plot && !plotted) {
    throw error{errc::invalid_value,
                "no plot was made: there is no such frame, it holds a password, or the file cannot "
                "be written"};
  }
  return all_good ? exit_code::done : exit_code::damaged_frame;
}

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
