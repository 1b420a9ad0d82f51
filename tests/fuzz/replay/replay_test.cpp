#include "fuzz/target.hpp"

#include <gtest/gtest.h>

namespace hart::fuzz {
namespace {

// A seed that is refused would leave the fuzzer at the door.
TEST(Fuzz, EachTargetTakesItsSeeds) {
  for (const target& each : all_targets()) {
    for (const bytes& seed : each.seeds()) {
      EXPECT_NO_THROW(each.run(seed)) << each.name << ' ' << to_hex(seed).substr(0, 40);
    }
  }
}

}  // namespace
}  // namespace hart::fuzz
