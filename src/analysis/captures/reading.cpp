#include "analysis/captures/capture_file.hpp"
#include "analysis/captures/conversations.hpp"
#include "analysis/captures/message_explainer.hpp"
#include "analysis/captures/packet_file.hpp"
#include "analysis/frames/findings.hpp"
#include "model/text/utc.hpp"

#include <filesystem>
#include <fstream>

namespace hart::analysis {
namespace {

class capture_reader {
 public:
  capture_reader(const registry& plugins, const decode_options& options)
      : plugins_{plugins}, device_{options.device}, found_{options} {
    sessions_.on_message = std::bind_front(&capture_reader::explain, this);
    sessions_.on_trouble = [this](const conversations::route& way, std::string_view cause,
                                  bool damage) {
      found_.notice(fmt::format("packet {}, {} to {}: {}", packet_, to_string(way.source),
                                to_string(way.destination), cause),
                    damage);
    };
  }

  decode_summary read(const std::string& path) {
    const auto damage = read_packets(path, [this](auto time, byte_view ip) {
      ++packet_;
      time_ = time;
      if (const auto carried = dissect(ip)) sessions_.add(*carried);
    });
    sessions_.finish();
    if (!damage && found_.summary().frames != 0) return found_.summary();
    const std::string cause =
        damage ? fmt::format("the capture is cut off or damaged after packet {} ({})", packet_,
                             *damage)
               : "it holds no readable HART-IP message";
    throw error{errc::invalid_value, fmt::format("{}: {}", in_quotes(path), cause)};
  }

 private:
  void explain(const conversations::route& way, const detail::ip::message& heard) {
    const std::string& server =
        heard.type == detail::ip::message_type::request ? way.destination.host : way.source.host;
    value::record members;
    const bool good = explain_message(heard, explainer_for(server), members);
    found_.add({{std::move(members)}, good},
               {{"packet", {packet_}},
                {"time", {detail::utc_text(time_)}},
                {"transport", {std::string{way.is_tcp ? "tcp" : "udp"}}},
                {"source", {to_string(way.source)}},
                {"destination", {to_string(way.destination)}}});
  }

  // Every server is at polling address 0, so each needs a memory of its own.
  explainer& explainer_for(const std::string& server) {
    constexpr std::size_t most_servers = 1024;
    if (explainers_.size() > most_servers) explainers_.clear();
    return explainers_.try_emplace(server, plugins_, device_).first->second;
  }

  const registry& plugins_;
  std::string device_;
  findings found_;
  conversations sessions_;
  std::map<std::string, explainer> explainers_;
  std::int64_t packet_ = 0;
  std::chrono::system_clock::time_point time_;
};

}  // namespace

bool is_capture(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::string magic(4, '\0');
  std::ifstream{path, std::ios::binary}.read(magic.data(), std::ssize(magic));
  constexpr std::array known{"\xD4\xC3\xB2\xA1", "\xA1\xB2\xC3\xD4", "\x4D\x3C\xB2\xA1",
                             "\xA1\xB2\x3C\x4D", "\x0A\x0D\x0D\x0A"};
  return std::find(known.begin(), known.end(), magic) != known.end();
}

decode_summary decode_capture(const std::string& path, const registry& plugins,
                              const decode_options& options) {
  if (is_modbus(plugins, options)) {
    throw error{errc::wrong_device,
                fmt::format("a capture is read as HART-IP, but {} speaks Modbus", options.device)};
  }
  return capture_reader{plugins, options}.read(path);
}

}  // namespace hart::analysis
