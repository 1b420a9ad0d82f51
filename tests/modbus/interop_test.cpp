#include <hart/modbus/client.hpp>
#include <hart/modbus/master.hpp>
#include <hart/transport/event_loop.hpp>

#include "modbus/libmodbus_server.hpp"
#include "support/errors.hpp"

#include <boost/asio/io_context.hpp>
#include <poll.h>

#include <semaphore>

namespace hart::test {
namespace {

using namespace modbus;

TEST(Libmodbus, ServesEachFunction) {
  libmodbus_server server;
  client bus{"modbus-rtu:" + server.path() + "?baud=115200&format=8E1&timeout=10s"};
  const registers longest = registers_in(bus.transact({1}, read_holding_registers(1, 125)));
  EXPECT_EQ(longest.at(0), 0xFF01);
  EXPECT_EQ(longest.at(124), 0xFF7D);
  EXPECT_EQ(registers_in(bus.transact({1}, read_input_registers(2, 2))),
            (registers{0x1002, 0x1003}));
  EXPECT_EQ(bus.transact({1}, read_holding_registers(199, 2)).response_code, 2);
  bus.transact({1}, write_register(0, 0x0D0A));
  bus.transact({1}, write_registers(10, registers(123, 0x1113)));
  bus.transact(broadcast_address, write_register(1, 7));
  bus.transact({1}, {5, from_hex("0003 FF00")});
  EXPECT_EQ(bus.transact({1}, {1, from_hex("0000 0009")}).data, from_hex("02 08 00"));
  const modbus_mapping_t& held = server.stop();
  EXPECT_EQ(held.tab_registers[0], 0x0D0A);
  EXPECT_EQ(held.tab_registers[1], 7);
  EXPECT_EQ(held.tab_registers[132], 0x1113);
  EXPECT_EQ(held.tab_registers[133], 0xFF85);
  EXPECT_EQ(to_string(bus.counters()), "requests_sent=8 replies=7 exceptions=1");
}

TEST(Libmodbus, AReplyThatCameBetweenBlockingCallsIsDropped) {
  std::counting_semaphore<> replies{0};
  const libmodbus_server server{[&] { replies.acquire(); }};
  const auto loop = make_event_loop();
  client bus{*loop, "modbus-rtu:" + server.path() + "?timeout=200&retries=0"};
  EXPECT_TRUE(
      is_error(bus.try_transact({1}, read_holding_registers(0, 1)).error(), errc::no_reply));
  replies.release(2);
  const hart::detail::descriptor port{::open(server.path().c_str(), O_RDONLY | O_NOCTTY)};
  pollfd arrival{port.get(), POLLIN, 0};
  ASSERT_EQ(::poll(&arrival, 1, -1), 1);

  // The quiet time must pass with the client's loop at rest.
  const auto other = make_event_loop();
  const auto quiet_time = other->make_timer([] {});
  quiet_time->expire_at(other->now() + std::chrono::milliseconds{200});
  other->run_one();
  EXPECT_EQ(registers_in(bus.transact({1}, read_holding_registers(1, 1))), registers{0xFF01});
  EXPECT_EQ(bus.counters().discarded_bytes, 7);
}

TEST(Libmodbus, AnswersTheMasterInOrder) {
  const libmodbus_server server;
  boost::asio::io_context context;
  master bus{context.get_executor(), "modbus-rtu:" + server.path() + "?timeout=10s"};
  registers heard;
  for (std::uint16_t address = 0; address < 3; ++address) {
    bus.async_transact({1}, read_holding_registers(address, 1), [&](const result<reply>& ended) {
      heard.push_back(registers_in(ended.value()).at(0));
    });
  }
  bus.async_scan({{1}, {1}}, [&](const result<std::vector<scan_entry>>& found) {
    EXPECT_EQ(found.value().size(), 1);
    bus.async_counters([&](const result<link_counters>& seen) {
      EXPECT_EQ(seen.value().replies, 4U);
      bus.close();
    });
  });
  context.run();
  EXPECT_EQ(heard, (registers{0xFF00, 0xFF01, 0xFF02}));
}

}  // namespace
}  // namespace hart::test
