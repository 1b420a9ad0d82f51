#include <hart/frame/decoder.hpp>

#include "support/allocations.hpp"

#include <gtest/gtest.h>

namespace hart {
namespace {

TEST(Decoder, AllocatesNothing) {
  const std::size_t at_start = test::allocations;
  // Junk, a false start, and a reply behind it.
  const bytes stream =
      from_hex("1C FF FF 86 FF FF FF FF FF 86 BE 01 05 F0 4D 01 07 00 44 04 00 00 00 00 C7");
  if (test::allocations == at_start) GTEST_SKIP() << "a sanitizer has replaced operator new";

  const std::size_t before = test::allocations;
  std::size_t data_bytes = 0;
  const auto found = [&](const frame_candidate& candidate) {
    if (candidate.frame()) data_bytes += parse_frame(candidate.raw).value().data().size();
  };
  frame_decoder decoder;
  decoder.feed(stream, found);
  decoder.flush(found);
  for (const std::uint8_t& byte : stream) decoder.feed({&byte, 1}, found);
  decoder.bad_character(found);
  EXPECT_EQ(test::allocations, before);
  EXPECT_EQ(data_bytes, 10U);
}

}  // namespace
}  // namespace hart
