#include <hart/async_connection.hpp>
#include <hart/commands/generic.hpp>
#include <hart/commands/universal.hpp>
#include <hart/connection.hpp>
#include <hart/modbus/requests.hpp>
#include <hart/model/virtual_clock.hpp>

#include "support/errors.hpp"

#include <boost/asio/io_context.hpp>

namespace hart::test {
namespace {

using namespace std::chrono_literals;

std::string_view name_of_plugin(const device& found) { return found.plugin().model.name; }

TEST(Connection, KnowsEveryInstrumentOnEitherProtocol) {
  for (const std::string name :
       {"xgardiq", "observer-i", "fl4000h", "excalibur-7000", "ultima-opir-5"}) {
    connection link{"sim:" + name + "+alarm"};
    EXPECT_EQ(link.protocol(), name == "ultima-opir-5" ? protocol::modbus : protocol::hart);
    const device found = link.device();
    EXPECT_EQ(name_of_plugin(found), name);
    EXPECT_FALSE(found.status().alarms.empty()) << name;
  }
}

TEST(Connection, FindsADeviceByAddressTagOrUniqueId) {
  virtual_clock clock;
  connection link{clock, "sim:generic,xgardiq,generic"};
  const auto found = link.scan({.to = 3});
  ASSERT_EQ(found.size(), 3U);
  EXPECT_EQ(found[1].device, "xgardiq");
  EXPECT_EQ(found[1].device_type, 0xE0FC);
  for (const device_choice& wanted : {device_choice{.address = 1},
                                      {.tag = found[1].tag},
                                      {.uid = found[1].uid},
                                      found[1].choice()}) {
    EXPECT_EQ(name_of_plugin(link.device(wanted)), "xgardiq");
  }
  EXPECT_EQ(link.device({.tag = "Simulated transmitter 3"}).identity().device_id, 3U);
  EXPECT_EQ(name_of_plugin(link.device({.address = 1, .plugin = "generic"})), "generic");
  EXPECT_TRUE(is_error(link.try_device({.address = 7}).error(), errc::no_reply));
}

TEST(Connection, ScansABusFromUnitOne) {
  virtual_clock clock;
  connection link{clock, "sim:ultima-opir-5,ultima-opir-5"};
  std::vector<std::pair<unsigned, double>> steps;
  const auto found = link.scan(
      {.to = 4, .on_progress = [&](unsigned at, double done) { steps.emplace_back(at, done); }});
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(link.device(found[1].choice()).identity().address, 2U);
  EXPECT_EQ(steps, (decltype(steps){{1, 0}, {2, 0.25}, {3, 0.5}, {4, 0.75}}));
  EXPECT_EQ(link.transact(2, modbus::read_holding_registers(1, 1)).response_code, 0);
}

TEST(Connection, RefusesAChoiceThatNothingCouldMatchBeforeSending) {
  unsigned frames = 0;
  const connection_options counting{.trace = [&](const trace_event&) { ++frames; }};
  connection loop{"sim:generic", counting};
  connection bus{"sim:ultima-opir-5", counting};
  const auto refuses = [](connection& link, const device_choice& wanted, std::string_view words) {
    const error ended = link.try_device(wanted).error();
    EXPECT_EQ(ended.kind(), error_kind::bad_input);
    EXPECT_TRUE(is_error(ended, ended.code(), words));
  };
  refuses(loop, {.address = 0, .tag = "PT-101"}, "only one of");
  refuses(loop, {.address = 64}, "63");
  refuses(loop, {.tag = ""}, "cannot be empty");
  refuses(loop, {.uid = "1234"}, "ten hex digits");
  refuses(loop, {.plugin = "ultima-opir-5"}, "needs a modbus-rtu: link");
  refuses(loop, {.plugin = "nonesuch"}, "there is no device");
  refuses(bus, {.tag = "PT-101"}, "no tag");
  refuses(bus, {.address = 0}, "from 1 to 247");
  EXPECT_TRUE(is_error(bus.try_listen({}).error(), errc::invalid_link, "not on Modbus"));
  EXPECT_TRUE(is_error(loop.try_transact(1, {}).error(), errc::invalid_link, "modbus-rtu:"));
  EXPECT_EQ(frames, 0U);
  EXPECT_TRUE(is_error(connection::try_open("nonesuch:x").error(), errc::invalid_link));
}

TEST(Connection, KeepsTheCallersPluginsAndOptions) {
  plugin own = generic_plugin();
  own.model = {"own", 0xFD01};
  connection_options options{.read_only = true};
  options.plugins.add(own);
  connection link{"sim:generic,xgardiq", options};
  EXPECT_EQ(name_of_plugin(link.device()), "own");
  EXPECT_EQ(name_of_plugin(link.device({.address = 1})), "xgardiq");
  EXPECT_TRUE(is_error(link.device().try_execute(write_message{"X"}).error(), errc::read_only));
}

TEST(Connection, ADeviceThatOutlivesItIsClosed) {
  for (const char* text : {"sim:generic", "sim:ultima-opir-5"}) {
    const device orphan = connection{text}.device();
    EXPECT_TRUE(is_error(orphan.try_status().error(), errc::closed));
  }
}

TEST(Connection, HearsBurstsAndCountsThem) {
  virtual_clock clock;
  connection link{clock, "sim:generic?burst=true&timing=wire"};
  unsigned heard = 0;
  link.listen([&](const address&, const reply&) { return ++heard < 3; }, 1min);
  EXPECT_EQ(heard, 3U);
  EXPECT_EQ(std::get<link_counters>(link.counters()).bursts, 3U);
}

TEST(AsyncConnection, ScansFindsAndReadsOnEitherProtocol) {
  for (const std::string name : {"xgardiq", "ultima-opir-5"}) {
    boost::asio::io_context context;
    async_connection link{context.get_executor(), "sim:" + name + "+alarm"};
    std::string seen;
    const auto on_status = [&](result<status_report> status) {
      seen += status.value().alarms.empty() ? "" : " in alarm";
      link.close();
    };
    link.async_scan({.to = 1}, [&](result<std::vector<scan_result>> found) {
      seen = found.value().at(0).device;
      link.async_device(found->front().choice(), [&](result<async_device> reached) {
        reached.value().async_status(on_status);
      });
    });
    context.run();
    EXPECT_EQ(seen, name + " in alarm");

    error ended;
    link.async_device([&](result<async_device> late) { ended = late.error(); });
    context.restart();
    context.run();
    EXPECT_TRUE(is_error(ended, errc::closed));
  }
}

}  // namespace
}  // namespace hart::test
