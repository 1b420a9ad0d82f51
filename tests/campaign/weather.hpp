#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/scheduler.hpp>

#include <map>
#include <random>

namespace hart::campaign {

/// The one source of chance, which decides when faults strike and counts them.
class weather {
 public:
  explicit weather(std::uint64_t seed) : random_{seed} {}

  unsigned below(std::size_t limit) { return static_cast<unsigned>(random_() % limit); }
  duration up_to(std::chrono::milliseconds most) {
    return std::chrono::microseconds{below(static_cast<std::size_t>(most.count()) * 1000)};
  }
  bytes noise(std::size_t size) {
    bytes made(size);
    for (std::uint8_t& each : made) each = static_cast<std::uint8_t>(below(256));
    return made;
  }

  /// Whether this fault happens now. `fault` must be a literal.
  bool strikes(std::string_view fault) {
    if (below(1000) >= per_mille) return false;
    ++struck[fault];
    return true;
  }

  /// A fault that has struck lasts until then.
  void lasts_until(time_point end) { clears_at = std::max(clears_at, end); }

  unsigned per_mille = 0;  ///< The chance of each fault; 0 is calm.
  time_point clears_at{};
  std::map<std::string_view, std::uint64_t> struck;

 private:
  std::mt19937_64 random_;
};

}  // namespace hart::campaign
