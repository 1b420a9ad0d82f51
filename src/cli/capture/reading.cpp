#include "cli/capture/capture_file.hpp"
#include "cli/capture/conversations.hpp"
#include "cli/capture/message_explainer.hpp"
#include "cli/terminal.hpp"

#include <pcap/pcap.h>

#include <filesystem>
#include <fstream>

namespace hart::cli {
namespace {

class capture_printer {
 public:
  explicit capture_printer(const invocation& given) : given_{given} {
    found.on_message = [this](const conversations::route& way, const detail::ip::message& heard) {
      value::record members = lead(way);
      const std::string& server =
          heard.type == detail::ip::message_type::request ? way.destination.host : way.source.host;
      all_good = explain_message(heard, explainer_for(server), members) && all_good;
      print_explanation({std::move(members)}, given_.json);
      ++messages;
    };
    found.on_trouble = [this](const conversations::route& way, std::string_view cause,
                              bool damage) {
      report(fmt::format("hartctl: packet {}, {} to {}: {}", packet, to_string(way.source),
                         to_string(way.destination), cause));
      all_good = all_good && !damage;
    };
  }

  conversations found;
  std::int64_t packet = 0;
  std::chrono::system_clock::time_point time;
  std::uint64_t messages = 0;
  bool all_good = true;

 private:
  [[nodiscard]] value::record lead(const conversations::route& way) const {
    return {{"packet", {packet}},
            {"time", {utc_text(time)}},
            {"transport", {std::string{way.is_tcp ? "tcp" : "udp"}}},
            {"source", {to_string(way.source)}},
            {"destination", {to_string(way.destination)}}};
  }

  // Every server is at polling address 0, so each needs a memory of its own.
  frame_explainer& explainer_for(const std::string& server) {
    constexpr std::size_t most_servers = 1024;
    if (explainers_.size() > most_servers) explainers_.clear();
    return explainers_.try_emplace(server, given_).first->second;
  }

  const invocation& given_;
  std::map<std::string, frame_explainer> explainers_;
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

exit_code decode_capture(const invocation& given, const std::string& path) {
  const auto refusal = [&path](std::string_view cause) {
    return error{errc::invalid_value, fmt::format("{}: {}", in_quotes(path), cause)};
  };
  std::array<char, PCAP_ERRBUF_SIZE> cause{};
  const std::unique_ptr<pcap_t, decltype(&pcap_close)> file{
      pcap_open_offline(path.c_str(), cause.data()), pcap_close};
  if (!file) throw refusal(fmt::format("the capture is cut off or damaged ({})", cause.data()));
  const int link_type = pcap_datalink(file.get());
  if (!is_known_link_type(link_type)) {
    throw refusal(fmt::format("its link type is {}, not Ethernet, Linux cooked, loopback or raw IP",
                              pcap_datalink_val_to_description_or_dlt(link_type)));
  }

  capture_printer printer{given};
  pcap_pkthdr* header = nullptr;
  const std::uint8_t* packet = nullptr;
  int outcome = 0;
  while ((outcome = pcap_next_ex(file.get(), &header, &packet)) == 1) {
    ++printer.packet;
    printer.time =
        std::chrono::system_clock::from_time_t(static_cast<std::uint32_t>(header->ts.tv_sec)) +
        std::chrono::microseconds{static_cast<std::uint32_t>(header->ts.tv_usec)};
    if (const auto found = dissect(link_type, {packet, header->caplen})) printer.found.add(*found);
  }
  printer.found.finish();
  if (outcome == PCAP_ERROR) {
    throw refusal(fmt::format("the capture is cut off or damaged after packet {} ({})",
                              printer.packet, pcap_geterr(file.get())));
  }
  if (printer.messages == 0) throw refusal("it holds no readable HART-IP message");
  return printer.all_good ? exit_code::done : exit_code::damaged_frame;
}

}  // namespace hart::cli
