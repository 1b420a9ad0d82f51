// Prints an instrument's event logs as CSV: event_export [LINK] > events.csv
#include <hart/client.hpp>
#include <hart/devices.hpp>
#include <hart/sim/links.hpp>

int main(int argc, char** argv) try {
  hart::client loop{argc > 1 ? argv[1] : "sim:fl4000h", hart::sim::options()};
  const auto detector = loop.identify(hart::polling_address{0});
  fmt::print("{}", hart::to_csv(detector.events()));
} catch (const std::exception& failure) {
  return std::fprintf(stderr, "%s\n", failure.what()), 1;
}
