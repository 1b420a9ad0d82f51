#pragma once

#include <hart/model/scheduler.hpp>

#include <initializer_list>
#include <random>
#include <string_view>

namespace hart::hazards {

/// Chance that follows from a name, so that an episode is the same whatever ran before it.
class dice {
 public:
  explicit dice(std::string_view name) : random_{seed_of(name)} {}

  unsigned below(std::size_t limit) { return static_cast<unsigned>(random_() % limit); }
  bool toss() { return below(2) == 0; }

  duration up_to(std::chrono::milliseconds most) {
    return std::chrono::milliseconds{below(static_cast<std::size_t>(most.count()))};
  }

  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return std::data(choices)[below(choices.size())];
  }

 private:
  // FNV-1a, since `std::hash` differs between standard libraries.
  static std::uint64_t seed_of(std::string_view name) {
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const char each : name) hash = (hash ^ static_cast<unsigned char>(each)) * 0x100000001B3;
    return hash;
  }

  std::mt19937_64 random_;
};

}  // namespace hart::hazards
