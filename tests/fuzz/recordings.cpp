#include <hart/analysis/decode.hpp>
#include <hart/devices.hpp>

#include "fuzz/memory_file.hpp"

namespace hart::fuzz {
namespace {

void run_decode(byte_view content, const std::string& device) {
  static const registry plugins = all_plugins();
  const memory_file file{content};
  const auto check = [](const analysis::explanation& found) {
    require(is_plain(to_string(found) + to_json(found.record)), "a frame is shown safely");
  };
  analysis::decode_file(file.path(), plugins, {.device = device, .on_frame = check});
}

void fuzz_captures(byte_view input) { run_decode(input, ""); }

// A pcap file of raw IPv4 packets to port 5094.
bytes capture_of(bool tcp, std::initializer_list<std::string_view> messages) {
  bytes file = from_hex("A1B2C3D4 0002 0004 00000000 00000000 0000FFFF 00000065");
  std::size_t sequence = 1;
  for (const std::string_view message : messages) {
    const std::size_t size = from_hex(message).size();
    const std::string header = tcp ? fmt::format("{:08X} 00000000 5018 FFFF 0000 0000", sequence)
                                   : fmt::format("{:04X} 0000", size + 8);
    const std::size_t whole = size + (tcp ? 40 : 28);
    file = file + from_hex(fmt::format("00000001 00000000 {0:08X} {0:08X} 4500 {0:04X} 0000 0000 "
                                       "40 {1} 0000 7F000001 7F000002 C000 13E6 {2} {3}",
                                       whole, tcp ? "06" : "11", header, message));
    sequence += size;
  }
  return file;
}

std::vector<bytes> capture_seeds() {
  const auto messages = {
      std::string_view{"01 00 00 00 0001 000D 01 0000EA60"},
      std::string_view{"01 01 03 00 0002 0025 06C000180010FEF9FD000702324E0095266F00030001"
                       "0100F900F941D3"},
      std::string_view{"01 00 03 00 0003 0011 82 BE0105F04D 01 00 84"}};
  return {capture_of(true, messages), capture_of(false, messages)};
}

void fuzz_hex_logs(byte_view input) {
  choices given{input};
  const std::string device = given.one_of(
      std::array{"generic", "ultima-opir-5", "observer-i", "xgardiq", "fl4000h", "excalibur-7000"});
  run_decode(given.rest(), device);
}

std::vector<bytes> hex_log_seeds() {
  return {bytes{0} + as_bytes("2026-01-02 10:00:00.5 TX: FF FF 82 BE 01 05 F0 4D 01 00 84\r\n"
                              "[10:00:01] < 86BE0105F04D0107004404\n00000000C7 # the PV\n"),
          bytes{1} + as_bytes("> 01 03 00 04 00 01 C5 CB\n< 01 03 02 15 7C B7 35\n")};
}

}  // namespace

target captures_target() { return {"captures", fuzz_captures, capture_seeds}; }
target hex_logs_target() { return {"hex_logs", fuzz_hex_logs, hex_log_seeds}; }

}  // namespace hart::fuzz
