// libFuzzer's entry points. Usage: hart_fuzz --TARGET [LIBFUZZER-FLAGS] CORPUS-FOLDER|INPUT
// Without a target, it lists them.
#include "fuzz/target.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

namespace {

void (*run_chosen)(hart::byte_view) = nullptr;

void write_seeds(const hart::fuzz::target& chosen, const std::filesystem::path& corpus) {
  int number = 0;
  for (const hart::bytes& seed : chosen.seeds()) {
    std::ofstream{corpus / fmt::format("seed-{}", ++number), std::ios::binary}
        << hart::fuzz::as_text(seed);
  }
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  const std::span words{*arguments, static_cast<std::size_t>(*count)};
  for (const auto& each : hart::fuzz::all_targets()) {
    if (words.size() < 2 || words[1] != fmt::format("--{}", each.name)) continue;
    run_chosen = each.run;
    if (std::filesystem::is_directory(words.back())) write_seeds(each, words.back());
    return 0;
  }
  for (const auto& each : hart::fuzz::all_targets()) fmt::print("{}\n", each.name);
  std::exit(words.size() < 2 ? 0 : 2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    run_chosen({data, size});
  } catch (const hart::error& refusal) {
    hart::fuzz::require(*refusal.what() != '\0', "an error has a message");
  }
  return 0;
}
