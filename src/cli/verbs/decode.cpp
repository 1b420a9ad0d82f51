#include <hart/frame/frame.hpp>

#include "cli/capture/capture_file.hpp"
#include "cli/connection.hpp"
#include "cli/frame_explainer.hpp"
#include "cli/log_line.hpp"
#include "cli/modbus_explainer.hpp"
#include "cli/terminal.hpp"
#include "cli/text_lines.hpp"
#include "cli/verbs.hpp"

#include <iostream>

namespace hart::cli {
namespace {

value::record lead_of(const log_line& logged) {
  value::record lead;
  if (!logged.time.empty()) lead.push_back({"time", {logged.time}});
  if (!logged.direction.empty()) lead.push_back({"direction", {logged.direction}});
  return lead;
}

// Pasted frames may lack preambles, follow one another, or run on over several lines.
class pasted_frames {
 public:
  explicit pasted_frames(const invocation& given) : explainer_{given} {}

  void add(const log_line& logged) {
    const bytes& line = logged.data;
    // A line that is a frame by itself is not the rest of one that was cut short.
    if (!pending_.empty() && inspect_frame(line).frame() && !completes_pending(line)) drain(true);
    if (pending_.empty()) lead_ = lead_of(logged);
    pending_.insert(pending_.end(), line.begin(), line.end());
    drain(false);
  }

  exit_code finish() {
    drain(true);
    if (frames_ == 0) {
      throw error{errc::invalid_value,
                  "no frame found: one starts with a delimiter such as 02, 06, 82 or 86, or with "
                  "preambles"};
    }
    return all_good_ ? exit_code::done : exit_code::damaged_frame;
  }

 private:
  [[nodiscard]] bool completes_pending(const bytes& line) const {
    bytes joined = pending_;
    joined.insert(joined.end(), line.begin(), line.end());
    return inspect_frame(joined).frame().has_value();
  }

  // Where the first good frame behind preambles begins; the end if there is none.
  static std::size_t next_good_frame(byte_view rest) {
    for (std::size_t at = 1; at + 2 < rest.size(); ++at) {
      if (rest[at] == 0xFF && rest[at + 1] == 0xFF && inspect_frame(rest.subspan(at)).frame())
        return at;
    }
    return rest.size();
  }

  void drain(bool ended) {
    byte_view rest = pending_;
    while (!rest.empty()) {
      const frame_candidate heard = inspect_frame(rest);
      const auto start = static_cast<std::size_t>(
          std::find_if(rest.begin(), rest.end(), [](auto byte) { return byte != 0xFF; }) -
          rest.begin());
      if (!ended && (heard.fault == frame_fault::truncated || start == rest.size())) break;
      if (heard.fault == frame_fault::no_delimiter || start == rest.size()) {
        rest = skip_junk(rest);
        continue;
      }
      std::size_t size = heard.raw.size();
      if (!heard.frame()) size = std::min(size, next_good_frame(rest.subspan(start)));
      ++frames_;
      all_good_ =
          explainer_.print_frame(inspect_frame(rest.first(start + size)), lead_) && all_good_;
      rest = rest.subspan(start + size);
    }
    // A frame that is still open needs no more than two of its preambles.
    while (rest.size() > 2 && rest[0] == 0xFF && rest[1] == 0xFF && rest[2] == 0xFF)
      rest = rest.subspan(1);
    pending_ = bytes{rest.begin(), rest.end()};
  }

  static byte_view skip_junk(byte_view rest) {
    const auto first_junk =
        std::find_if(rest.begin(), rest.end(), [](auto byte) { return byte != 0xFF; });
    const auto skipped =
        static_cast<std::size_t>(std::search_n(first_junk, rest.end(), 2, 0xFF) - rest.begin());
    report(fmt::format("hartctl: skipped {} byte{} outside any frame", skipped,
                       skipped == 1 ? "" : "s"));
    return rest.subspan(skipped);
  }

  frame_explainer explainer_;
  bytes pending_;
  value::record lead_;  ///< Of the line on which the pending bytes began.
  std::size_t frames_ = 0;
  bool all_good_ = true;
};

// Modbus frames have no delimiter, so each ends with its line.
class pasted_modbus_frames {
 public:
  explicit pasted_modbus_frames(const invocation& given)
      : explainer_{named_plugin(given), given.json} {}

  void add(const log_line& line) {
    any_ = any_ || !line.data.empty();
    all_good_ = explainer_.print_frames(line.data, lead_of(line)) && all_good_;
  }

  [[nodiscard]] exit_code finish() const {
    if (!any_)
      throw error{errc::invalid_value,
                  "no frame found: give one in hex, from its unit address through its CRC"};
    return all_good_ ? exit_code::done : exit_code::damaged_frame;
  }

 private:
  modbus_explainer explainer_;
  bool any_ = false;
  bool all_good_ = true;
};

template <class Frames>
exit_code decode_with(const invocation& given) {
  Frames frames{given};
  const auto add = [&frames](const log_line& line) { frames.add(line); };
  const auto path = given.text("--file");
  if (path && !given.words.empty())
    throw error{errc::invalid_value, "give hex or --file, not both"};
  if (path && *path != "-") {
    std::ifstream file = open_input(*path);
    for_each_log_line(file, add);
  } else if (given.words.empty()) {
    for_each_log_line(std::cin, add);
  } else {
    std::vector<bytes> pieces;
    pieces.reserve(given.words.size());
    for (const std::string& word : given.words) pieces.push_back(from_hex(word));
    if constexpr (std::is_same_v<Frames, pasted_modbus_frames>) {
      pieces = {from_hex(fmt::to_string(fmt::join(given.words, " ")))};
    }
    for (const bytes& piece : pieces) frames.add({.data = piece});
  }
  return frames.finish();
}

exit_code run_decode(const invocation& given) {
  if (const auto path = given.text("--file"); path && given.words.empty() && is_capture(*path))
    return decode_capture(given, *path);
  return named_plugin(given).model.protocol == protocol::modbus
             ? decode_with<pasted_modbus_frames>(given)
             : decode_with<pasted_frames>(given);
}

}  // namespace

verb decode_verb() {
  return {"decode",
          "Explains frames field by field",
          run_decode,
          "Frames in hex; without any, standard input is read",
          {{"--file", "FILE", "A hex log, or a pcap or pcapng capture of HART-IP"}}};
}

}  // namespace hart::cli
