#include "fuzz/target.hpp"
#include "transport/com_port_control.hpp"

namespace hart::fuzz {
namespace {

std::pair<bytes, bytes> heard_and_said(byte_view stream, std::size_t block) {
  detail::com_port_control control{{}, true};
  bytes heard;
  for (choices blocks{stream}; !blocks.empty();) {
    heard = std::move(heard) + control.receive(blocks.take(block)).characters;
  }
  return {heard, control.take_output()};
}

void fuzz_telnet(byte_view input) {
  require(heard_and_said(input, 1) == heard_and_said(input, input.size()),
          "any split gives the same characters and answers");
}

std::vector<bytes> telnet_seeds() {
  return {
      from_hex("FFFD2C FFFB00 FFFD00 FFFA2C65000004B0FFF0 FFFA2C6608FFF0 FFFF 86 FFFA2C6A04FFF0")};
}

}  // namespace

target telnet_target() { return {"telnet", fuzz_telnet, telnet_seeds}; }

}  // namespace hart::fuzz
