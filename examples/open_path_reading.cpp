// Reads an Ultima OPIR-5. It links hart::ultima_opir5 alone, and so nothing of the HART protocol.
#include <hart/devices/ultima_opir5.hpp>
#include <hart/modbus/client.hpp>

int main(int argc, char** argv) try {
  if (argc != 2) return std::fputs("usage: open_path_reading modbus-rtu:/dev/ttyUSB0\n", stderr), 2;

  hart::modbus::master_options options;
  options.plugins.add(hart::ultima_opir5::make_plugin());
  hart::modbus::client bus{argv[1], options};
  const auto detector = bus.identify(hart::modbus::unit_address{1});
  for (const hart::reading& measured : detector.read()) fmt::print("{}\n", measured);
  fmt::print("{}\n", detector.status());
} catch (const std::exception& failure) {
  return std::fprintf(stderr, "%s\n", failure.what()), 1;
}
