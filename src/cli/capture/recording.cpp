#include <hart/frame/frame.hpp>

#include "cli/capture/capture_file.hpp"
#include "cli/terminal.hpp"
#include "ip/message.hpp"

#include <boost/endian/conversion.hpp>
#include <pcap/pcap.h>

namespace hart::cli {
namespace {

// From 192.0.2.1 or 192.0.2.2, which are reserved for examples, to the other. UDP needs no
// checksum.
bytes as_datagram(const bytes& payload, bool from_master) {
  constexpr std::size_t ip_header = 20;
  bytes packet =
      from_hex(from_master ? "45000000 00004000 40110000 C0000201 C0000202 C00013E6 00000000"
                           : "45000000 00004000 40110000 C0000202 C0000201 13E6C000 00000000");
  packet.insert(packet.end(), payload.begin(), payload.end());
  boost::endian::store_big_u16(&packet[2], static_cast<std::uint16_t>(packet.size()));
  boost::endian::store_big_u16(&packet[ip_header + 4],
                               static_cast<std::uint16_t>(packet.size() - ip_header));
  std::uint32_t sum = 0;
  for (std::size_t at = 0; at < ip_header; at += 2) sum += boost::endian::load_big_u16(&packet[at]);
  boost::endian::store_big_u16(&packet[10], static_cast<std::uint16_t>(~(sum + (sum >> 16U))));
  return packet;
}

class recorder {
 public:
  explicit recorder(const std::string& path)
      : file_{pcap_dump_open(format_.get(), path.c_str()), pcap_dump_close} {
    if (!file_ || pcap_dump_flush(file_.get()) != 0) {
      throw error{errc::invalid_value, fmt::format("cannot record to {}: {}", in_quotes(path),
                                                   std::generic_category().message(errno))};
    }
  }

  void add(const trace_event& event) {
    using enum detail::ip::message_type;
    const frame_candidate heard = inspect_frame(event.frame);
    if (!file_ || (heard.fault != frame_fault::none && heard.fault != frame_fault::checksum) ||
        !heard.claimed())
      return;
    const frame_type type = heard.claimed()->type();
    if (type == frame_type::request) ++sequence_;
    const auto kind = type == frame_type::burst ? publish : response;
    const bytes packet =
        as_datagram(detail::ip::to_wire({.type = type == frame_type::request ? request : kind,
                                         .id = detail::ip::message_id::token_passing_pdu,
                                         .sequence = sequence_,
                                         .body = {heard.raw.begin(), heard.raw.end()}}),
                    type == frame_type::request);
    pcap_pkthdr header{
        {}, static_cast<unsigned>(packet.size()), static_cast<unsigned>(packet.size())};
    gettimeofday(&header.ts, nullptr);
    pcap_dump(reinterpret_cast<unsigned char*>(file_.get()), &header, packet.data());
    if (pcap_dump_flush(file_.get()) == 0) return;
    report(fmt::format("hartctl: the recording has stopped: {}",
                       std::generic_category().message(errno)));
    file_.reset();
  }

 private:
  std::unique_ptr<pcap_t, decltype(&pcap_close)> format_{pcap_open_dead(DLT_RAW, 65535),
                                                         pcap_close};
  std::unique_ptr<pcap_dumper_t, decltype(&pcap_dump_close)> file_;
  std::uint16_t sequence_ = 0;
};

}  // namespace

trace_hook record_to(const std::string& path) {
  if (path == "-")
    throw error{errc::invalid_value, "--record needs a file: standard output carries the results"};
  return [file = std::make_shared<recorder>(path)](const trace_event& event) { file->add(event); };
}

}  // namespace hart::cli
