// Lists the frames in a hex log or a capture: explain_file FILE
#include <hart/analysis/decode.hpp>
#include <hart/devices.hpp>

int main(int argc, char** argv) try {
  if (argc != 2) return std::fputs("Usage: explain_file FILE\n", stderr), 2;
  const auto show = [](const hart::analysis::explanation& frame) {
    fmt::print("{}\n", hart::to_json(frame.record));
  };
  const auto summary =
      hart::analysis::decode_file(argv[1], hart::all_plugins(), {.on_frame = show});
  fmt::print("{}\n", summary);
} catch (const std::exception& failure) {
  return std::fprintf(stderr, "%s\n", failure.what()), 1;
}
