#include "analysis/captures/packet_file.hpp"

#include <hart/model/error.hpp>

namespace hart::analysis {
namespace {

error without_libpcap() {
  return error{errc::invalid_value,
               "this libhart was built without libpcap, which captures need: install its "
               "development files (libpcap-dev), and build it again"};
}

}  // namespace

std::optional<std::string> read_packets(const std::string& /*path*/, const packet_hook& /*use*/) {
  throw without_libpcap();
}

std::function<void(byte_view)> write_packets(const std::string& /*path*/) {
  throw without_libpcap();
}

}  // namespace hart::analysis
