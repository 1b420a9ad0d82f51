#include "analysis/captures/packet_file.hpp"

#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include <boost/endian/conversion.hpp>
#include <pcap/pcap.h>

#include <array>
#include <memory>

namespace hart::analysis {
namespace {

std::optional<std::size_t> link_header_size(int link_type) noexcept {
  switch (link_type) {
    case DLT_RAW:
    case DLT_IPV4:
    case DLT_IPV6:
      return 0;
    case DLT_NULL:
    case DLT_LOOP:
      return 4;
    case DLT_EN10MB:
      return 14;
    case DLT_LINUX_SLL:
      return 16;
    case DLT_LINUX_SLL2:
      return 20;
    default:
      return std::nullopt;
  }
}

byte_view network_layer(int link_type, byte_view packet) {
  std::size_t size = link_header_size(link_type).value();
  // These two end in an EtherType, as does each VLAN tag.
  while ((link_type == DLT_EN10MB || link_type == DLT_LINUX_SLL) && size <= packet.size()) {
    const std::size_t type = boost::endian::load_big_u16(&packet[size - 2]);
    if (type == 0x0800 || type == 0x86DD) break;
    if (type != 0x8100 && type != 0x88A8) return {};
    size += 4;
  }
  return packet.subspan(std::min(size, packet.size()));
}

// libpcap would take `-` for standard input or output.
const char* file_name(const std::string& path) { return path == "-" ? "./-" : path.c_str(); }

class packet_dump {
 public:
  explicit packet_dump(const std::string& path)
      : file_{pcap_dump_open(format_.get(), file_name(path)), pcap_dump_close} {
    if (!file_ || pcap_dump_flush(file_.get()) != 0) {
      const std::string cause = std::generic_category().message(errno);
      throw error{errc::invalid_value,
                  fmt::format("cannot record to {}: {}", in_quotes(path), cause)};
    }
  }

  void add(byte_view packet) {
    pcap_pkthdr header{
        {}, static_cast<unsigned>(packet.size()), static_cast<unsigned>(packet.size())};
    gettimeofday(&header.ts, nullptr);
    pcap_dump(reinterpret_cast<unsigned char*>(file_.get()), &header, packet.data());
    if (pcap_dump_flush(file_.get()) == 0) return;
    throw error{errc::invalid_value, fmt::format("the recording has stopped: {}",
                                                 std::generic_category().message(errno))};
  }

 private:
  std::unique_ptr<pcap_t, decltype(&pcap_close)> format_{pcap_open_dead(DLT_RAW, 65535),
                                                         pcap_close};
  std::unique_ptr<pcap_dumper_t, decltype(&pcap_dump_close)> file_;
};

}  // namespace

std::optional<std::string> read_packets(const std::string& path, const packet_hook& use) {
  const auto refusal = [&path](std::string_view cause) {
    return error{errc::invalid_value, fmt::format("{}: {}", in_quotes(path), cause)};
  };
  std::array<char, PCAP_ERRBUF_SIZE> cause{};
  const std::unique_ptr<pcap_t, decltype(&pcap_close)> file{
      pcap_open_offline(file_name(path), cause.data()), pcap_close};
  if (!file) throw refusal(fmt::format("the capture is cut off or damaged ({})", cause.data()));
  const int link_type = pcap_datalink(file.get());
  if (!link_header_size(link_type)) {
    throw refusal(fmt::format("its link type is {}, not Ethernet, Linux cooked, loopback or raw IP",
                              pcap_datalink_val_to_description_or_dlt(link_type)));
  }

  pcap_pkthdr* header = nullptr;
  const std::uint8_t* packet = nullptr;
  int outcome = 0;
  while ((outcome = pcap_next_ex(file.get(), &header, &packet)) == 1) {
    use(std::chrono::system_clock::from_time_t(static_cast<std::uint32_t>(header->ts.tv_sec)) +
            std::chrono::microseconds{static_cast<std::uint32_t>(header->ts.tv_usec)},
        network_layer(link_type, {packet, header->caplen}));
  }
  if (outcome == PCAP_ERROR) return pcap_geterr(file.get());
  return std::nullopt;
}

std::function<void(byte_view)> write_packets(const std::string& path) {
  return [file = std::make_shared<packet_dump>(path)](byte_view packet) { file->add(packet); };
}

}  // namespace hart::analysis
