#include <hart/commands/procedures.hpp>
#include <hart/devices/ultima_opir5.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/modbus_bus.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {
namespace {

TEST(Audit, AFailingTrailStopsEveryWriteButACleanUp) {
  virtual_clock clock;
  sim::loop wire{clock};
  const auto& transmitter = wire.add<sim::generic_device>();
  std::vector<std::string> intents;
  const auto hook = [&](const audit_intent& intent) -> audit_outcome {
    intents.push_back(
        fmt::format("{} {} {}", intent.name, intent.values, transmitter.loop_current()));
    if (intents.size() > 1) throw error{errc::audit_failed};
    return {};
  };
  client loop = sim::connect(clock, wire, "", {.audit = hook});
  attendant nobody;
  EXPECT_TRUE(
      is_error(loop.identify(polling_address{0}).try_perform(loop_test{{20, 4}}, nobody).error(),
               errc::audit_failed));
  EXPECT_EQ(intents, (std::vector<std::string>{"fix_loop_current current: 20 mA 8",
                                               "fix_loop_current current: 4 mA 20",
                                               "fix_loop_current current: 0 mA 20"}));
  EXPECT_EQ(transmitter.fixed_current(), std::nullopt);
}

TEST(Audit, AWriteThatIsDeafToInterruptsIsNoCleanUp) {
  virtual_clock clock;
  const auto hook = [](const audit_intent&) -> audit_outcome { throw error{errc::audit_failed}; };
  modbus::client bus{clock, "sim:ultima-opir-5",
                     sim::modbus_options({.plugins = all_plugins(), .audit = hook})};
  EXPECT_TRUE(is_error(bus.identify().try_execute(ultima_opir5::write_channel_1_address{9}).error(),
                       errc::audit_failed));
  EXPECT_TRUE(bus.try_identify().has_value());
}

TEST(Audit, TheHookIsNotCalledOnceTheClientHasGone) {
  virtual_clock clock;
  int calls = 0;
  const auto hook = [&calls](const audit_intent&) -> audit_outcome {
    ++calls;
    return {};
  };
  const device transmitter =
      client{clock, "sim:generic", sim::options({.audit = hook})}.identify(polling_address{0});
  const device detector =
      modbus::client{clock, "sim:ultima-opir-5", sim::modbus_options({.audit = hook})}.identify();
  EXPECT_TRUE(is_error(transmitter.try_execute(write_message{"NEW"}).error(), errc::closed));
  EXPECT_TRUE(
      is_error(detector.try_execute(ultima_opir5::write_hart_minimum{}).error(), errc::closed));
  EXPECT_EQ(calls, 0);
}

}  // namespace
}  // namespace hart::test
