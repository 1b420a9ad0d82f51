#include "detector_rig.hpp"
#include "support/restore_check.hpp"

namespace hart::test {
namespace {

void change_every_register(opir_rig& bench) {
  for (const auto& [address, content] :
       std::to_array<std::pair<std::uint16_t, std::uint16_t>>({{0x18, 0x0114},
                                                               {0x19, 0x030F},
                                                               {0x1A, 0x0355},
                                                               {0x2E, 7},
                                                               {0x2F, 9},
                                                               {0x1D, 12},
                                                               {0x1E, 3},
                                                               {0x1F, 1}})) {
    bench.instrument.content(address) = content;
  }
  bench.instrument.content(0x32) ^= 1U;
  bench.instrument.content(0x33) ^= 1U;
  bench.target.execute(opir::write_channel_1_baud{{opir::baud_rate::baud_38400}});
  bench.target.execute(opir::write_channel_1_format{{opir::data_format::format_8o1}});
  bench.target.execute(opir::write_channel_1_address{{11}});
}

TEST(OpirSettings, AreRestoredToASpareThatTheMasterFollows) {
  check_restores<sim::ultima_opir5_device>(change_every_register);
}

TEST(OpirSettings, LevelsMoveUpAndDownAndRelaysAreLeftAlone) {
  opir_rig factory;
  opir_rig changed;
  opir_rig spare;
  change_every_register(changed);
  const std::uint16_t energised = spare.instrument.content(0x19) & 0x0100U;
  spare.wire.watch([](const modbus::frame_view& asked) {
    EXPECT_FALSE(asked.data[1] <= 0x2D && asked.function == 3 &&
                 asked.data[1] + asked.data[3] > 0x2D);
  });
  ASSERT_TRUE(restore_to(spare, backup_of(changed), {}).has_value());
  EXPECT_EQ(spare.instrument.content(0x19), 0x020FU | energised);
  EXPECT_EQ(spare.instrument.unit().number, 1U);
  ASSERT_TRUE(restore_to(spare, backup_of(factory), {}).has_value());
  EXPECT_EQ(differences_from(spare, backup_of(factory)), "");
}

TEST(OpirSettings, ADetectorForAnotherGasIsRefused) {
  opir_rig original;
  opir_rig spare;
  ++spare.instrument.content(0x8D);
  EXPECT_TRUE(is_error(restore_to(spare, backup_of(original)).error(), errc::wrong_device, "gas"));
}

}  // namespace
}  // namespace hart::test
