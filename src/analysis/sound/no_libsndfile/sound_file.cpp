#include <hart/model/error.hpp>

#include "analysis/sound/signal_source.hpp"

namespace hart::analysis {
namespace {

constexpr std::string_view without_libsndfile =
    "this libhart was built without libsndfile, which sound files need: install its development "
    "files (libsndfile1-dev), and build it again";

}  // namespace

// Whatever is no table may be sound.
std::unique_ptr<signal_source> open_sound_file(const std::string& path) {
  try {
    return open_scope_trace(path);
  } catch (const error&) {
    throw error{
        errc::invalid_value,
        fmt::format("it is no usable table of time and voltage, and {}", without_libsndfile)};
  }
}

void write_sound_file(const std::string& /*path*/, int /*sample_rate*/,
                      const std::function<std::vector<float>()>& /*next*/) {
  throw error{errc::invalid_value, std::string{without_libsndfile}};
}

}  // namespace hart::analysis
