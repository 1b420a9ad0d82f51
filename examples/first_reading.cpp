#include <hart/client.hpp>
#include <hart/sim/links.hpp>

int main(int argc, char** argv) try {
  hart::client loop{argc > 1 ? argv[1] : "sim:generic", hart::sim::options()};
  const auto device = loop.identify(hart::polling_address{0});
  fmt::print("{}\n", device.execute(hart::read_primary_variable{}));
} catch (const std::exception& failure) {
  return std::fprintf(stderr, "%s\n", failure.what()), 1;
}
