#include <hart/model/virtual_clock.hpp>
#include <hart/sim/links.hpp>
#include <hart/sim/modbus_bus.hpp>

#include "fuzz/target.hpp"
#include "links/hart/channels.hpp"
#include "links/modbus/buses.hpp"

namespace hart::fuzz {
namespace {

// No link is opened, and on virtual time none could reach a port or a socket.
void fuzz_link_strings(byte_view input) {
  const std::string_view typed = as_text(input);
  link_string parsed{typed};
  require(is_plain(to_string(parsed)), "a link is shown safely");
  if (parsed.option("key_file")) return;  // It would be read.

  static const master_options for_hart = sim::options();
  virtual_clock clock;
  if (parsed.scheme() == "modbus-rtu") {
    modbus::detail::make_bus(clock, typed, sim::modbus_options());
  } else {
    detail::make_channel(clock, typed, for_hart);
  }
}

std::vector<bytes> link_string_seeds() {
  return {as_bytes("sim:generic,xgardiq+alarm?timing=wire&master=secondary&gap=1s&retries=2&sole"),
          as_bytes("modbus-rtu:sim:ultima-opir-5?baud=19200&format=8E1&echo=true&timeout=200ms")};
}

}  // namespace

target link_strings_target() { return {"link_strings", fuzz_link_strings, link_string_seeds}; }

}  // namespace hart::fuzz
