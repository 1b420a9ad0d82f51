#include "master/passwords.hpp"

#include <hart/commands/generic.hpp>

#include <gtest/gtest.h>

namespace hart {
namespace {

struct secret_command {
  static constexpr command_info info{137, "unlock", effect::write, "Unlocks"};
  password secret;
  void describe(fields& field) { field("secret", secret, {.size = 2}); }
  using reply = secret_command;
};

std::string overheard(std::string_view hex) {
  plugin locker = generic_plugin();
  locker.model = {"locker", 0xE0FC};
  locker.add(command_list<secret_command>());
  return to_hex(detail::password_filter{registry{}.add(locker)}.blanked(from_hex(hex)));
}

TEST(OverheardPassword, IsKnownByLongAddressAndCommand) {
  EXPECT_EQ(overheard("82A0FC000001 89 02 7077 53"), "82A0FC0000018902000054");
  EXPECT_EQ(overheard("82A0FC000001 88 02 7077 52"), "82A0FC0000018802707752");
  EXPECT_EQ(overheard("829F80000001 89 02 7077 10"), "829F800000018902707710");
}

TEST(OverheardPassword, IsBlankedWhereTheDeviceIsInDoubt) {
  EXPECT_EQ(overheard("0280 89 02 7077 0E"), "02808902000009");
  EXPECT_EQ(overheard("82A0FD000001 89 02 7077 53"), "82A0FD0000018902000000");
  EXPECT_EQ(overheard("82A0FC000001 88 02 7077 53"), "82A0FC0000018802000000");
  EXPECT_EQ(overheard("82A0FC000001 89 02 70"), "82A0FC000001890200");
}

}  // namespace
}  // namespace hart
