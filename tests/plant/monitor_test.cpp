#include <hart/plant/monitor.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/modbus_bus.hpp>
#include <hart/sim/ultima_opir5.hpp>
#include <hart/sim/xgardiq.hpp>

#include "plant/monitor/alarm_memory.hpp"
#include "plant/mqtt/outbox.hpp"
#include "support/procedure_rig.hpp"
#include "support/refusing.hpp"

#include <gmock/gmock.h>

namespace hart::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::ElementsAre;

class Monitor : public testing::Test {
 protected:
  void TearDown() override {
    running.reset();
    clock.advance(10s);
  }

  void start(std::string_view loops) {
    plant::monitor_options options{.hart = sim::options(), .modbus = sim::modbus_options()};
    options.hart.schemes["wire"] =
        stream_opener{[this](scheduler&, link_string&) { return wire.make_port(); }};
    options.modbus.schemes["bus"] =
        modbus::stream_opener{[this](scheduler&, link_string&, const serial_settings& line) {
          return bus.make_port(line);
        }};
    options.on_sample = [this](const plant::origin& source, const plant::sample& taken) {
      samples[source.link].push_back(taken);
      on_hook();
    };
    options.on_change = [this](const plant::origin& source, const plant::change& noticed) {
      if (source.link == "wire:1" || source.link == "modbus-rtu:bus:1")
        changes.push_back(fmt::format("{} {}", noticed.kind, noticed.after));
      on_hook();
    };
    running.emplace(clock, plant::parse_plant(fmt::format("version = 1\n{}", loops)), options);
  }

  std::vector<std::string> changes_within(duration span) {
    clock.advance(span);
    return std::exchange(changes, {});
  }

  virtual_clock clock;
  sim::loop wire{clock};
  sim::modbus_bus bus{clock};
  refusing<sim::generic_device>& transmitter = wire.add<refusing<sim::generic_device>>();
  std::optional<plant::monitor> running;
  std::map<std::string, std::vector<plant::sample>> samples;
  std::vector<std::string> changes;
  std::function<void()> on_hook = [this] { EXPECT_TRUE(running) << "a hook outlived the monitor"; };
};

constexpr const char* on_the_wire = "[[loop]]\nlink = 'wire:1'\n";

TEST_F(Monitor, ReportsEachChangeOnceAndSendsOnlyReads) {
  start(on_the_wire);
  EXPECT_THAT(changes_within(20s),
              ElementsAre("identity generic 3D01000001", "alarm none",
                          "configuration unchanged, count 0", "contact answering", "health good"));
  transmitter.set_malfunction(true);
  EXPECT_THAT(changes_within(20s), ElementsAre("health failure (malfunction)"));
  for (const request& each : transmitter.carried_out()) {
    EXPECT_EQ(all_plugins().named("generic")->find(each.command)->effect_of(each.data),
              effect::read);
  }
  wire.add_master({.destination = transmitter.long_address(),
                   .request = make_request(write_message{"NEW"}),
                   .pause = 1h});
  EXPECT_THAT(changes_within(20s), ElementsAre("configuration changed, count 1"));
}

TEST_F(Monitor, ASilentDeviceHasNoValueDelaysNoOtherLoopAndIsPickedUpAgain) {
  start(std::string{on_the_wire} + "[[loop]]\nlink = 'sim:xgardiq'\n");
  changes_within(10s);
  wire.inject({sim::fault_kind::lost_request, 12});
  EXPECT_THAT(changes_within(10s), ElementsAre("contact lost"));
  EXPECT_TRUE(samples["wire:1"].back().failure);
  EXPECT_TRUE(samples["wire:1"].back().values.empty());
  transmitter.settings().device_id = 7;
  EXPECT_THAT(changes_within(40s), ElementsAre("identity generic 3D01000007", "contact answering"));
  EXPECT_EQ(samples["sim:xgardiq"].size(), 60U);
}

TEST_F(Monitor, TakesValuesFromBurstsAndPollsWhenTheirStatusChanges) {
  transmitter.answer({108, from_hex("01")}, clock.now());
  transmitter.answer({109, from_hex("01")}, clock.now());
  start(std::string{on_the_wire} + "interval = 3600\n");
  changes_within(40s);
  transmitter.set_variable(0, 60);
  changes_within(5s);
  EXPECT_TRUE(samples["wire:1"].back().from_burst);
  EXPECT_EQ(to_string(samples["wire:1"].back().values.at(0)), "pv 60 kPa");
  transmitter.set_malfunction(true);
  EXPECT_THAT(changes_within(20s), Contains("health failure (malfunction)"));
}

TEST_F(Monitor, AnAlarmIsReportedThoughTheValuesAreRefused) {
  start(on_the_wire);
  changes_within(20s);
  transmitter.refused = {1, 2, 3, 9};
  transmitter.set_additional_status(from_hex("00 00 00 00 00 00 02 00 00"));
  EXPECT_THAT(changes_within(20s), Contains("alarm variable_alert"));
  const plant::sample& last = samples["wire:1"].back();
  EXPECT_EQ(last.status.category(), health::out_of_specification);
  EXPECT_EQ(last.status.alarms.size(), 1U);
  EXPECT_TRUE(last.values.empty());
}

TEST_F(Monitor, AnAlarmThatCannotBeReadHasNotCleared) {
  auto& detector = wire.add<refusing<sim::xgardiq_device>>();
  detector.set_poll_address({1});
  detector.apply_gas(90);
  start(std::string{on_the_wire} + "[[loop.device]]\naddress = 1\n");
  changes_within(30s);
  ASSERT_FALSE(samples["wire:1"].back().status.alarms.empty());
  detector.refused = {48, 156};
  EXPECT_THAT(changes_within(20s), Contains("alarm unknown"));
}

constexpr const char* alert = "00 00 00 00 00 00 02 00 00";

TEST_F(Monitor, ASampleKeepsItsAlarmWhenLesserReadsGoUnanswered) {
  start(on_the_wire);
  changes_within(20s);
  wire.inject({.kind = sim::fault_kind::lost_request,
               .times = sim::fault::always,
               .when = [](const frame_view& asked) { return asked.command() != 48; }});
  transmitter.set_additional_status(from_hex(alert));
  EXPECT_THAT(changes_within(60s),
              ElementsAre("alarm variable_alert",
                          "health out_of_specification (set_up_unknown, values_unknown)"));
  const plant::sample& last = samples["wire:1"].back();
  EXPECT_FALSE(last.failure);
  EXPECT_EQ(last.status.alarm_names(), "variable_alert");
  EXPECT_TRUE(last.values.empty());
}

TEST_F(Monitor, AFailedOrLostDeviceDoesNotClearItsAlarm) {
  transmitter.set_additional_status(from_hex(alert));
  start(on_the_wire);
  changes_within(20s);
  wire.inject({sim::fault_kind::lost_request, 16});
  EXPECT_THAT(changes_within(60s), ElementsAre("contact lost", "contact answering"));

  transmitter.set_additional_status(from_hex("00 00 00 00 00 00 08 00 00"));
  EXPECT_THAT(changes_within(20s), ElementsAre("alarm unknown", "health failure (failure)"));
  EXPECT_TRUE(samples["wire:1"].back().status.alarms_incomplete);
  for (const reading& each : samples["wire:1"].back().values) {
    EXPECT_EQ(each.quality, variable_quality::bad) << each.name;
  }
  transmitter.set_additional_status({});
  EXPECT_THAT(changes_within(20s), ElementsAre("alarm none", "health good"));
}

TEST_F(Monitor, ABurstWithAMalfunctionIsMarked) {
  transmitter.answer({108, from_hex("01")}, clock.now());
  transmitter.answer({109, from_hex("01")}, clock.now());
  transmitter.set_malfunction(true);
  start(std::string{on_the_wire} + "interval = 3600\n");
  changes_within(60s);
  EXPECT_TRUE(samples["wire:1"].back().from_burst);
  EXPECT_EQ(to_string(samples["wire:1"].back().values.at(0)), "pv 25 kPa (bad)");
}

TEST_F(Monitor, AnAlertInABurstIsReportedThoughTheStatusByteStaysTheSame) {
  transmitter.answer({107, from_hex("F6")}, clock.now());
  transmitter.answer({108, from_hex("09")}, clock.now());
  transmitter.answer({109, from_hex("01")}, clock.now());
  transmitter.set_additional_status(from_hex("00 00 00 00 00 00 01 00 00"));
  start(std::string{on_the_wire} + "interval = 3600\n");
  changes_within(60s);
  ASSERT_TRUE(samples["wire:1"].back().from_burst);
  transmitter.set_additional_status(from_hex("00 00 00 00 00 00 03 00 00"));
  EXPECT_THAT(changes_within(20s), Contains("alarm variable_alert"));
}

TEST_F(Monitor, SaysThatARelayMayStillBeLatchedAfterAnAlarmThatItSaw) {
  auto& detector = bus.add<sim::ultima_opir5_device>();
  start("[[loop]]\nlink = 'modbus-rtu:bus:1'\n");
  EXPECT_THAT(changes_within(20s), Contains("alarm none"));
  detector.set_gas(64, 0);
  changes_within(20s);
  detector.set_gas(0, 0);
  EXPECT_THAT(changes_within(20s),
              Contains(testing::StartsWith("alarm relay may still be latched")));
  const status_report& last = samples["modbus-rtu:bus:1"].back().status;
  EXPECT_TRUE(last.has("relay_may_be_latched"));
  EXPECT_FALSE(last.alarms_incomplete);
}

TEST_F(Monitor, AReminderThatSetsTheMalfunctionBitIsNoFailure) {
  auto& detector = wire.add<sim::xgardiq_device>();
  detector.set_poll_address({1});
  detector.raised().service.set(xgardiq::service_flag::calibration_due);
  start(std::string{on_the_wire} + "[[loop.device]]\naddress = 1\n");
  changes_within(30s);
  EXPECT_LT(samples["wire:1"].back().status.category(), health::failure);
  EXPECT_EQ(samples["wire:1"].back().values.at(0).quality, variable_quality::poor);
}

TEST(AlarmMemory, OneOfTwoAlarmsThatBecomesUnknownHasNotCleared) {
  plant::detail::alarm_memory memory;
  const auto review = [&](status_report status) { return memory.review(status); };
  EXPECT_EQ(review({{}, {{"low"}, {"high"}}}), "low, high");
  EXPECT_EQ(review({{}, {{"low"}}, true}), "low, unknown");
  EXPECT_EQ(review({{{"lamp", health::failure}}, {{"low"}}}), "low, unknown");
  EXPECT_EQ(review({{}, {{"low"}}}), "low");
  EXPECT_EQ(review({}), "none");
}

constexpr const char* every_kind_of_loop =
    "[[loop]]\nlink = 'sim:xgardiq+alarm'\n[[loop]]\nlink = 'modbus-rtu:sim:ultima-opir-5'\n"
    "[[loop]]\nlink = 'sim:generic?burst=true'\n";

TEST_F(Monitor, CallsNoHookOnceDestroyedAtWhateverStep) {
  for (int steps = 0;
       samples["sim:xgardiq+alarm"].empty() || samples["modbus-rtu:sim:ultima-opir-5"].empty();
       ++steps) {
    start(every_kind_of_loop);
    for (int step = 0; step < steps; ++step) clock.run_one();
    running.reset();
    clock.advance(10s);
    ASSERT_TRUE(clock.idle()) << steps;
  }
}

TEST_F(Monitor, MayBeDestroyedByItsOwnHook) {
  for (int fatal = 1; fatal <= 30; ++fatal) {
    int calls = 0;
    on_hook = [&] {
      if (++calls == fatal) running.reset();
    };
    start(every_kind_of_loop);
    clock.advance(60s);
    EXPECT_EQ(calls, fatal);
    ASSERT_TRUE(clock.idle()) << fatal;
  }
}

TEST_F(Monitor, ABadPlantIsRefusedWithItsLineBeforeAnythingIsSent) {
  for (const auto& [rest, cause] : std::to_array<std::pair<std::string, std::string>>({
           {"intervall = 2", "line 4: there is no key 'intervall'"},
           {"interval = '2'", "line 4: interval must be a number"},
           {"interval = nan", "line 4: interval must be a number"},
           {"[loop.device]", "line 4: begin each device with [[loop.device]]"},
           {"[[loop.device]]\naddress = 1.0", "line 5: address must be a whole number"},
           {"[[loop.device]]\naddress = 64", "line 4: there is no polling address 64"},
           {"[[loop.device]]\naddress = 1\ntag = 'A'", "line 4: give only one"},
           {"[[loop.device]]\nuid = '12'", "line 5: a unique id cannot be"},
           {"[[loop.device]]\ndevice = 'ultima-opir-5'", "line 4: ultima-opir-5 does not speak"},
           {"[[loop]]\nlink = 'wire:1'", "line 4: there are two loops"},
           {"[[loop]]\nlink = 'sim:generic?colour=red'", "line 4: "},
           {"[[loop]]", "line 4: this loop has no link"},
           {"x = " + std::string(300, '['), "line 4: this is not TOML"},
           {"x = [[[[[[[[[1]]]]]]]]]", "line 4: this is not TOML"},
           {"größe = 1", "line 4: this is not TOML"},
           {"name = Насос", "line 4: this is not TOML"},
           {"[.a]", "line 4: this is not TOML"},
           {"x = [}]", "line 4: this is not TOML"},
           {std::string(5000, '#'), "line 4: it is longer"},
       })) {
    try {
      start(on_the_wire + rest);
      ADD_FAILURE() << rest;
    } catch (const error& fault) {
      EXPECT_EQ(fault.kind(), error_kind::bad_input);
      EXPECT_TRUE(is_error(fault, fault.code(), cause));
    }
  }
  EXPECT_TRUE(fails([] { plant::parse_plant("new = 1\nversion = 2"); }, errc::invalid_value,
                    "line 2: it has version 2"));
  clock.advance(10s);
  EXPECT_TRUE(transmitter.carried_out().empty());
}

TEST(Outbox, KeepsTheLatestStateAndCountsDroppedEvents) {
  plant::detail::outbox waiting{2};
  for (const char* payload : {"1", "2", "3"}) {
    waiting.set_state("state", payload);
    waiting.add_event("event", payload);
  }
  std::string taken;
  while (const auto next = waiting.take()) taken += next->topic + next->payload;
  EXPECT_EQ(taken, "event2event3state3");
  EXPECT_EQ(waiting.dropped_events(), 1U);
}

}  // namespace
}  // namespace hart::test
