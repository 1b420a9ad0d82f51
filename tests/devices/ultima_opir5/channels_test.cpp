#include "detector_rig.hpp"

namespace hart::test {
namespace {

TEST(Channels, TheSessionFollowsAddressSpeedAndFormat) {
  opir_rig bench;
  bench.target.execute(opir::write_channel_1_address{{9}});
  bench.target.execute(opir::write_channel_1_baud{{opir::baud_rate::baud_19200}});
  bench.target.execute(opir::write_channel_1_format{{opir::data_format::format_8o1}});
  EXPECT_EQ(bench.target.identity().address, 9U);
  EXPECT_EQ(to_string(bench.instrument.line()), "19200 8O1");
  EXPECT_EQ(bench.target.execute(opir::read_model{}).number, 5500);
}

TEST(Channels, OnlyTheChannelInUseIsFollowed) {
  opir_rig bench{modbus::unit_address{2}, opir::serial_channel::channel_2};
  bench.target.execute(opir::write_channel_1_address{{7}});
  EXPECT_EQ(bench.instrument.content(0x09), 7);
  EXPECT_EQ(bench.target.identity().address, 2U);
  bench.target.execute(opir::write_channel_2_address{{8}});
  EXPECT_EQ(bench.target.identity().address, 8U);
}

TEST(Channels, TwinChannelsAreToldApartByLooking) {
  for (const auto wired : {opir::serial_channel::channel_1, opir::serial_channel::channel_2}) {
    opir_rig bench{modbus::unit_address{1}, wired};
    bench.instrument.content(0x1D) = 1;
    bench.target.execute(opir::write_channel_1_baud{{opir::baud_rate::baud_4800}});
    EXPECT_EQ(bench.target.execute(opir::read_channel_1_baud{}).baud, opir::baud_rate::baud_4800);
  }
}

TEST(Channels, ATakenAddressIsRefused) {
  opir_rig bench;
  bench.wire.add<sim::ultima_opir5_device>(modbus::unit_address{5});
  unsigned writes = 0;
  count_writes(bench, writes);
  EXPECT_TRUE(is_error(bench.target.try_execute(opir::write_channel_1_address{{5}}).error(),
                       errc::invalid_value, "already answers"));
  EXPECT_EQ(writes, 0U);
  EXPECT_EQ(bench.target.identity().address, 1U);
}

// A port as it is behind a serial server: its settings are out of reach.
struct fixed_port : byte_stream {
  explicit fixed_port(std::unique_ptr<byte_stream> real) : port{std::move(real)} {}

  void open(listener& events) override { port->open(events); }
  void write(byte_view frame) override { port->write(frame); }
  void close() noexcept override { port->close(); }

  std::unique_ptr<byte_stream> port;
};

TEST(Channels, ALinkThatCannotFollowIsRefused) {
  virtual_clock clock;
  sim::modbus_bus bus{clock};
  auto& detector = bus.add<sim::ultima_opir5_device>();
  modbus::master_options options{.plugins = all_plugins()};
  options.schemes["fixed"] = [&](scheduler&, link_string&, const serial_settings& settings) {
    return std::make_unique<fixed_port>(bus.make_port(settings));
  };
  modbus::client link{clock, "fixed:port", options};
  const device target = link.identify();
  EXPECT_TRUE(is_error(target.try_execute(opir::write_channel_1_baud{}).error(),
                       errc::invalid_value, "cannot follow"));
  EXPECT_EQ(detector.line().baud, 9600U);
  target.execute(opir::write_channel_2_baud{});
  EXPECT_EQ(detector.content(0x1E), 0);
}

TEST(Channels, ALostReplyIsSettledByLookingNotResending) {
  opir_rig bench;
  unsigned writes = 0;
  count_writes(bench, writes);
  bench.wire.inject({sim::fault_kind::lost_reply, 1}, is_write);
  bench.target.execute(opir::write_channel_1_baud{{opir::baud_rate::baud_38400}});
  EXPECT_EQ(writes, 1U);
  EXPECT_EQ(bench.target.execute(opir::read_model{}).number, 5500);
}

TEST(Channels, AChangeThatIsOnlyAcknowledgedIsFollowed) {
  modbus_rig<excepting_detector> bench;
  bench.target.execute(opir::write_channel_1_address{{9}});
  EXPECT_EQ(bench.target.identity().address, 9U);
}

TEST(Exceptions, AnAcknowledgedWriteIsNoRefusal) {
  modbus_rig<excepting_detector> bench;
  EXPECT_TRUE(
      is_error(bench.target.try_execute(opir::reset_alarms{}).error(), errc::outcome_unknown));
}

TEST(Channels, ALostRequestLeavesTheSessionWhereTheDetectorIs) {
  opir_rig bench;
  bench.wire.inject({sim::fault_kind::lost_request, 1}, is_write);
  EXPECT_TRUE(is_error(bench.target.try_execute(opir::write_channel_1_address{{9}}).error(),
                       errc::no_reply, "still at unit 1, 9600 8N1"));
  EXPECT_EQ(bench.target.execute(opir::read_channel_1_address{}).address, 1);
}

TEST(Channels, ADetectorThatVanishesIsReportedWithBothPlaces) {
  opir_rig bench;
  bench.wire.watch([&](const modbus::frame_view& request) {
    if (is_write(request)) bench.wire.inject({sim::fault_kind::lost_reply, 100});
  });
  EXPECT_TRUE(is_error(bench.target.try_execute(opir::write_channel_1_address{{9}}).error(),
                       errc::outcome_unknown, "unit 9, 9600 8N1 nor, as before, at unit 1"));
}

}  // namespace
}  // namespace hart::test
