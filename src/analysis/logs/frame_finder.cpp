#include "analysis/logs/frame_finder.hpp"

#include <hart/frame/frame.hpp>

#include "analysis/frames/modbus_explainer.hpp"

namespace hart::analysis {
namespace {

value::record lead_of(const log_line& logged) {
  value::record lead;
  if (!logged.time.empty()) lead.push_back({"time", {logged.time}});
  if (!logged.direction.empty()) lead.push_back({"direction", {logged.direction}});
  return lead;
}

// Pasted frames may lack preambles, follow one another, or run on over several lines.
class hart_finder final : public frame_finder {
 public:
  hart_finder(const registry& plugins, const decode_options& options)
      : explainer_{plugins, options.device}, found_{options} {}

  void add(const log_line& logged) override {
    const bytes& line = logged.data;
    // A line that is a frame by itself is not the rest of one that was cut short.
    if (!pending_.empty() && inspect_frame(line).frame() && !completes_pending(line)) drain(true);
    if (pending_.empty()) lead_ = lead_of(logged);
    pending_.insert(pending_.end(), line.begin(), line.end());
    drain(false);
  }

  decode_summary finish() override {
    drain(true);
    if (found_.summary().frames == 0) {
      throw error{errc::invalid_value,
                  "no frame found: one starts with a delimiter such as 02, 06, 82 or 86, or with "
                  "preambles"};
    }
    return found_.summary();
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
      found_.add(explainer_.explain(rest.first(start + size)), lead_);
      rest = rest.subspan(start + size);
    }
    // A frame that is still open needs no more than two of its preambles.
    while (rest.size() > 2 && rest[0] == 0xFF && rest[1] == 0xFF && rest[2] == 0xFF)
      rest = rest.subspan(1);
    pending_ = bytes{rest.begin(), rest.end()};
  }

  byte_view skip_junk(byte_view rest) {
    const auto first_junk =
        std::find_if(rest.begin(), rest.end(), [](auto byte) { return byte != 0xFF; });
    const auto skipped =
        static_cast<std::size_t>(std::search_n(first_junk, rest.end(), 2, 0xFF) - rest.begin());
    found_.notice(
        fmt::format("skipped {} byte{} outside any frame", skipped, skipped == 1 ? "" : "s"));
    return rest.subspan(skipped);
  }

  explainer explainer_;
  findings found_;
  bytes pending_;
  value::record lead_;  ///< Of the line on which the pending bytes began.
};

// Modbus frames have no delimiter, so each ends with its line. What lies between frames is damage.
class modbus_finder final : public frame_finder {
 public:
  modbus_finder(const registry& plugins, const decode_options& options)
      : explainer_{plugins, options.device}, found_{options} {}

  void add(const log_line& logged) override {
    const value::record lead = lead_of(logged);
    for (byte_view rest = logged.data; !rest.empty();) {
      std::size_t size = modbus_frame_length(rest);
      if (size == 0) size = next_good_frame(rest);
      found_.add(explainer_.explain(rest.first(size)), lead);
      rest = rest.subspan(size);
    }
  }

  decode_summary finish() override {
    if (found_.summary().frames == 0)
      throw error{errc::invalid_value,
                  "no frame found: give one in hex, from its unit address through its CRC"};
    return found_.summary();
  }

 private:
  static std::size_t next_good_frame(byte_view rest) {
    std::size_t at = 1;
    while (at < rest.size() && modbus_frame_length(rest.subspan(at)) == 0) ++at;
    return at;
  }

  explainer explainer_;
  findings found_;
};

}  // namespace

std::unique_ptr<frame_finder> make_frame_finder(const registry& plugins,
                                                const decode_options& options) {
  if (is_modbus(plugins, options)) return std::make_unique<modbus_finder>(plugins, options);
  return std::make_unique<hart_finder>(plugins, options);
}

}  // namespace hart::analysis
