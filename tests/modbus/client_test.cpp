#include "links/modbus/buses.hpp"
#include "modbus/discovery.hpp"
#include "modbus/scripted_bus.hpp"

namespace hart::test {
namespace {

using namespace modbus;

constexpr device_model meter_model{"meter", 5500, protocol::modbus};

task<bool> is_meter(session& unit) {
  const registers model = co_await as_unit(unit).read(4, 1);
  co_return model.at(0) == meter_model.type;
}

template <class T>
task<T> nothing(session& /*unit*/) {
  co_return T{};
}

class Client : public ScriptedBus {
 protected:
  Client() {
    options.plugins.add({.model = meter_model,
                         .info = nothing<value>,
                         .read = nothing<std::vector<reading>>,
                         .status = nothing<status_report>,
                         .recognise = is_meter});
  }

  device meter(client& bus) {
    answer("01 03 0004 0001", "01 03 02 157C");
    return bus.identify();
  }

  static auto reading_from(std::uint16_t first, std::size_t count) {
    return [=](session& unit) { return as_unit(unit).read(first, count); };
  }

  std::shared_ptr<modbus::detail::engine> make_engine() {
    return modbus::detail::make_engine(hart::detail::borrowed(clock), "script:bus", options);
  }

  canceller start(modbus::detail::engine& link, request sent) {
    return spawn(link.transact({{1}, std::move(sent)}),
                 [this](const result<reply>& ended) { outcomes.push_back(ended.error().code()); });
  }

  std::vector<errc> outcomes;
};

TEST_F(Client, RefusesBadLinkStrings) {
  EXPECT_TRUE(is_error(client::try_open("other:x").error(), errc::invalid_link));
  for (const auto& row :
       std::map<std::string, std::string>{{"/dev/ttyUSB0", "modbus-rtu:/dev/ttyUSB0"},
                                          {"other:x", "modbus-rtu:PORT, or script:"},
                                          {"modbus-rtu:other://x", "not a Modbus link"},
                                          {"modbus-rtu:/x?baud=9601", "9600"},
                                          {"modbus-rtu:/x?format=7E1", "8E1"},
                                          {"modbus-rtu:/x?rts&rs485", "choose one"},
                                          {"script:bus?speed=1", "baud"}}) {
    EXPECT_TRUE(fails([&] { client{clock, row.first, options}; }, errc::invalid_link, row.second));
  }
}

TEST_F(Client, HandsAnInnerSchemeItsSettings) {
  const client bus{clock, "modbus-rtu:script://host:502?baud=19200&format=8n2", options};
  EXPECT_EQ(to_string(settings), "19200 8N2");
}

TEST_F(Client, RefusesBadRequestsUnsent) {
  options.read_only = true;
  auto bus = open();
  EXPECT_TRUE(is_error(write_failure(bus), errc::read_only));
  EXPECT_TRUE(fails([&] { bus.transact({248}, {3, {}}); }, errc::value_too_large, "247"));
  EXPECT_TRUE(fails([&] { bus.transact({1}, {128, {}}); }, errc::value_too_large, "127"));
  EXPECT_TRUE(fails([&] { bus.transact({1}, {65, bytes(253)}); }, errc::value_too_large, "252"));
  EXPECT_TRUE(fails([&] { bus.identify(broadcast_address); }, errc::value_too_small));
  EXPECT_TRUE(fails([&] { bus.identify({1}, "metre"); }, errc::unknown_name));
  EXPECT_TRUE(fails([&] { bus.scan({{9}, {8}}); }, errc::invalid_value));
  EXPECT_TRUE(fails([] { read_holding_registers(0, 0); }, errc::value_too_small));
  EXPECT_TRUE(fails([] { read_input_registers(0, 126); }, errc::value_too_large));
  EXPECT_TRUE(fails([] { read_holding_registers(0xFFFF, 2); }, errc::value_too_large));
  EXPECT_TRUE(fails([] { write_registers(0, registers(124)); }, errc::value_too_large));
  EXPECT_TRUE(sent_at.empty());
}

TEST_F(Client, BindsOnlyAPluginThatRecognisesTheUnit) {
  auto bus = open();
  EXPECT_EQ(meter(bus).identity().device_type, 5500);
  answer("01 03 0004 0001", "01 03 02 0001");
  EXPECT_TRUE(fails([&] { bus.identify({1}, "meter"); }, errc::wrong_device, "not meter"));
  answer("01 03 0004 0001", "01 83 02");
  EXPECT_TRUE(fails([&] { bus.identify(); }, errc::wrong_device));
  answer("01 03 0004 0001", "01 83 04");
  EXPECT_TRUE(fails([&] { bus.identify(); }, errc::refused, "device failure"));
}

TEST_F(Client, ScanAsksASilentUnitOnceAndCountsAnException) {
  auto bus = open("?retries=1");
  expect(with_crc("01 03 0004 0001"));
  answer("02 03 0004 0001", "02 03 02 157C");
  answer("03 03 0004 0001", "03 83 02");
  expect(with_crc("04 03 0004 0001"), {{5ms, "04 03 02 00 00 00 00"}});
  expect(with_crc("04 03 0004 0001"), {{5ms, "04 03 02 00 00 00 00"}});
  answer("05 03 0004 0001", "05 83 0B");
  const auto found = bus.scan({{1}, {5}});
  ASSERT_EQ(found.size(), 3);
  EXPECT_EQ(found[0].device, "meter");
  EXPECT_EQ(found[1].address.number, 3);
  EXPECT_EQ(found[1].device, "");
  EXPECT_EQ(found[1].problem, "");
  EXPECT_NE(found[2].problem.find("share the address"), std::string::npos);
  EXPECT_EQ(sent_at[1] - sent_at[0], wire_time(settings, 8) + 200ms);
}

TEST_F(Client, ScanReadsRegisterZeroWithoutPluginsAndStopsAtAnEcho) {
  options.plugins = {};
  auto bus = open();
  expect(ask_0, {{5ms, holds_1111}});
  expect(ask_0, {{0ms, ask_0}});
  EXPECT_EQ(bus.scan({{1}, {1}}).size(), 1);
  EXPECT_TRUE(fails([&] { bus.scan(); }, errc::port_unsuitable, "echo=true"));
}

TEST_F(Client, FallsBackToSingleRegistersOnlyIfThatWorks) {
  auto bus = open();
  const device unit = meter(bus);
  answer("01 03 0009 0002", "01 83 02");
  answer("01 03 0009 0001", "01 83 02");
  EXPECT_EQ(exception_of(unit.try_run(reading_from(9, 2)).error()),
            exception_code::illegal_data_address);
  answer("01 03 0000 0002", "01 83 03");
  for (int round = 0; round < 2; ++round) {
    expect(ask_0, {{5ms, holds_1111}});
    expect(ask_1, {{5ms, holds_2222}});
    EXPECT_EQ(unit.run(reading_from(0, 2)), (registers{0x1111, 0x2222}));
  }
}

TEST_F(Client, ATypedCommandCoversItsRegisters) {
  static constexpr command_info pair{.number = 7, .name = "pair", .registers = 2};
  auto bus = open();
  const device unit = meter(bus);
  const auto access = [&](std::string_view hex) {
    return unit.run([&](session& each) {
      return as_unit(each).access_registers(pair, {7, from_hex(hex), effect::write});
    });
  };
  answer("01 03 0007 0002", "01 03 04 0102 0304");
  EXPECT_EQ(access("").data, from_hex("0102 0304"));
  answer("01 06 0007 0506", "01 06 0007 0506");
  answer("01 06 0008 0708", "01 86 03");
  EXPECT_EQ(access("0506 0708").response_code, 3);
}

TEST_F(Client, FollowsAUnitToItsNewAddressAndSpeed) {
  auto bus = open();
  const device unit = meter(bus);
  unit.run([](session& each) {
    as_unit(each).follow(unit_address{9});
    return as_unit(each).follow(serial_settings{.baud = 2400, .parity = parity::even});
  });
  const time_point quiet_from = clock.now();
  answer("09 03 0000 0001", "09 03 02 0005");
  EXPECT_EQ(unit.run(reading_from(0, 1)), registers{5});
  EXPECT_EQ(unit.identity().address, 9);
  EXPECT_EQ(to_string(settings), "2400 8E1");
  EXPECT_EQ(sent_at.back() - quiet_from, 16041667ns);
}

TEST_F(Client, BoundsTheQueueAndCancelsOnlyWhatIsUnsent) {
  options.queue_limit = 2;
  const auto link = make_engine();
  expect(ask_0, {{100ms, holds_1111}});
  const canceller on_the_wire = start(*link, read_holding_registers(0, 1));
  const canceller queued = start(*link, write_register(1, 3));
  start(*link, read_holding_registers(1, 1));
  clock.advance(50ms);
  on_the_wire();
  queued();
  clock.advance(5s);
  EXPECT_EQ(outcomes, (std::vector{errc::queue_full, errc::cancelled, errc{}}));
}

TEST_F(Client, ADeadlineOrClosingLeavesOnlyASentActionUnknown) {
  options.request_timeout = 300ms;
  const auto link = make_engine();
  const auto start_two = [&] {
    expect(write_3);
    for (int count = 0; count < 2; ++count) start(*link, write_register(1, 3));
    clock.advance(299ms);
  };
  start_two();
  EXPECT_TRUE(outcomes.empty());
  clock.advance(5s);
  start_two();
  link->close();
  clock.advance(0s);
  EXPECT_EQ(outcomes, (std::vector{errc::outcome_unknown, errc::timed_out, errc::outcome_unknown,
                                   errc::closed}));
  EXPECT_TRUE(clock.idle());
}

TEST_F(Client, AWriteThatMayHaveReachedItsUnitIsNotSaidToBeRefused) {
  client bus = open();
  const device unit = meter(bus);
  const auto writing = [](session& talk) { return as_unit(talk).write(1, {3}, effect::write); };
  for (const char* exception : {"01 86 05", "01 86 0B"}) {
    answer("01 06 0001 0003", exception);
    EXPECT_TRUE(fails([&] { unit.run(writing); }, errc::outcome_unknown));
  }
  answer("01 06 0001 0003", "01 86 0A");
  EXPECT_TRUE(fails([&] { unit.run(writing); }, errc::refused));
}

TEST(ModbusRequests, ARawWriteIsAnActionUnlessToldOtherwise) {
  EXPECT_EQ(write_register(1, 3).effect, effect::action);
  EXPECT_EQ(write_registers(1, registers{3}).effect, effect::action);
}

}  // namespace
}  // namespace hart::test
