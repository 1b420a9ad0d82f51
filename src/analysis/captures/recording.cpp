#include <hart/analysis/record.hpp>
#include <hart/frame/frame.hpp>

#include "analysis/captures/packet_file.hpp"
#include "ip/message.hpp"

#include <boost/endian/conversion.hpp>

namespace hart::analysis {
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
  recorder(const std::string& path, std::function<void(const error&)> on_failure)
      : write_{write_packets(path)}, on_failure_{std::move(on_failure)} {}

  void add(const trace_event& event) {
    using enum detail::ip::message_type;
    const frame_candidate heard = inspect_frame(event.frame);
    if (!write_ || (heard.fault != frame_fault::none && heard.fault != frame_fault::checksum) ||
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
    try {
      write_(packet);
    } catch (const hart::error& failure) {
      write_ = nullptr;
      if (on_failure_) on_failure_(failure);
    }
  }

 private:
  std::function<void(byte_view)> write_;
  std::function<void(const error&)> on_failure_;
  std::uint16_t sequence_ = 0;
};

}  // namespace

trace_hook record_to_capture(const std::filesystem::path& path,
                             std::function<void(const error&)> on_failure) {
  return [file = std::make_shared<recorder>(path.string(), std::move(on_failure))](
             const trace_event& event) { file->add(event); };
}

}  // namespace hart::analysis
