// Prints an instrument's event logs as CSV: event_export [LINK] > events.csv
#include <hart/connection.hpp>

int main(int argc, char** argv) try {
  hart::connection loop{argc > 1 ? argv[1] : "sim:fl4000h"};
  const auto detector = loop.device();
  fmt::print("{}", hart::to_csv(detector.events()));
} catch (const std::exception& failure) {
  return std::fprintf(stderr, "%s\n", failure.what()), 1;
}
