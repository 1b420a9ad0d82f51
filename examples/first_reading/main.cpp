#include <hart/connection.hpp>

int main(int argc, char** argv) try {
  hart::connection link{argc > 1 ? argv[1] : "sim:xgardiq"};  // or /dev/ttyUSB0, modbus-rtu:...
  const auto detector = link.device();
  fmt::print("{}; health: {}\n", detector.read().front(), detector.status());
} catch (const std::exception& failure) {
  return std::fprintf(stderr, "%s\n", failure.what()), 1;
}
