#include <hart/devices/fl4000h.hpp>
#include <hart/sim/fl4000h.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {
namespace {

using namespace std::chrono_literals;
using detector = rig<sim::fl4000h_device>;
using fl4000h::operating_mode;

operating_mode mode_now(const detector& bench) {
  return bench.target.execute(fl4000h::read_mode{}).mode;
}

long times_sent(const detector& bench, unsigned command, const bytes& data = {}) {
  return std::ranges::count_if(bench.instrument.carried_out(), [&](const request& sent) {
    return sent.command == command && sent.data == data;
  });
}

// Asked past the wire, where an injected fault may linger.
operating_mode final_mode(detector& bench) {
  bench.instrument.answer({.command = 167}, bench.clock.now());
  return bench.instrument.mode();
}

void latch_both(detector& bench) {
  bench.instrument.set_dip_switches({.alarm_latching = true, .warning_latching = true});
}

// Someone who does with the lamp as the reports say.
void work_the_lamp(detector& bench) {
  bench.staff.on_report = [&bench](const std::string& message) {
    if (message.find("Flash the test lamp") != std::string::npos) bench.instrument.set_lamp(true);
    if (message.starts_with("Switch the lamp off")) bench.instrument.set_lamp(false);
  };
}

struct unwilling_detector : sim::fl4000h_device {
  unwilling_detector() {
    for (const auto number : std::to_array<std::uint16_t>({136, 138, 149})) {
      on_raw(number, effect::action, [](byte_view) -> bytes { refuse(16); });
    }
  }
};

TEST(Procedures, ARefusalIsNotTakenForSomethingLeftOn) {
  rig<unwilling_detector> bench;
  EXPECT_TRUE(is_error(bench.run(fl4000h::alarm_test{}).error(), errc::refused));
  EXPECT_TRUE(is_error(bench.run(fl4000h::test_lamp{}).error(), errc::refused));
  EXPECT_TRUE(is_error(bench.run(fl4000h::set_clock{}).error(), errc::refused));
  EXPECT_EQ(bench.instrument.mode(), operating_mode::ready);
}

TEST(Procedures, NoTestStartsDuringAFire) {
  detector bench;
  bench.instrument.set_flame(true);
  EXPECT_TRUE(
      is_error(bench.run(fl4000h::alarm_test{}).error(), errc::procedure_failed, "warning"));
  EXPECT_TRUE(is_error(bench.run(fl4000h::test_lamp{}).error(), errc::procedure_failed, "warning"));
  EXPECT_EQ(times_sent(bench, 136, {1}) + times_sent(bench, 138, {1}) + times_sent(bench, 135), 0);
}

TEST(AlarmTest, TripsTheOutputsAndReleasesWhatItLatched) {
  detector bench;
  latch_both(bench);
  float current = 0;
  bench.staff.on_perform = [&](const std::string&) { current = bench.instrument.loop_current(); };
  EXPECT_TRUE(bench.run(fl4000h::alarm_test{}).value().relays_reset);
  EXPECT_EQ(current, 20);
  EXPECT_EQ(mode_now(bench), operating_mode::ready);
}

TEST(AlarmTest, EndsWhateverGoesWrong) {
  disturb_every_step<sim::fl4000h_device>(
      fl4000h::alarm_test{},
      [](detector& bench) { bench.staff.on_perform = [](const std::string&) {}; },
      [](detector& bench, const auto&) {
        EXPECT_EQ(final_mode(bench), operating_mode::ready);
        EXPECT_LE(times_sent(bench, 136, {1}), 1);
        EXPECT_EQ(times_sent(bench, 135), 0);
      });
}

TEST(AlarmTest, ReleasesTheRelaysOnceOrSaysThatTheyAreLatched) {
  disturb_every_step<sim::fl4000h_device>(
      fl4000h::alarm_test{}, latch_both, [](detector& bench, const auto& outcome) {
        EXPECT_LE(times_sent(bench, 135), 1);
        if (final_mode(bench) == operating_mode::ready) return;
        EXPECT_EQ(final_mode(bench), operating_mode::warning_and_alarm_latched);
        EXPECT_TRUE(is_error(outcome.error(), errc::not_restored, "call reset_alarms"));
      });
}

TEST(AlarmTest, KeepsTheLatchOfAFlameThatCameAndWent) {
  detector bench;
  latch_both(bench);
  bench.staff.on_perform = [&](const std::string&) {
    bench.instrument.set_flame(true);
    final_mode(bench);
    bench.instrument.set_flame(false);
  };
  EXPECT_TRUE(is_error(bench.run(fl4000h::alarm_test{}).error(), errc::not_restored, "real flame"));
  EXPECT_EQ(mode_now(bench), operating_mode::warning_and_alarm_latched);
}

// Its mode shows the alarm test for some reads more, in place of the latch that the test has left.
struct lagging_detector : sim::fl4000h_device {
  lagging_detector() {
    set_dip_switches({.alarm_latching = true, .warning_latching = true});
    on_raw(167, effect::read, [this](byte_view) {
      const bool lags = fl4000h::signals_flame(mode()) && stale_reads-- > 0;
      return bytes{static_cast<std::uint8_t>(lags ? operating_mode::alarm_test : mode())};
    });
  }

  int stale_reads = 2;
};

TEST(AlarmTest, FindsALatchBehindAModeThatLags) {
  rig<lagging_detector> bench;
  EXPECT_TRUE(bench.run(fl4000h::alarm_test{}).value().relays_reset);
  bench.instrument.stale_reads = 100;
  EXPECT_TRUE(
      is_error(bench.run(fl4000h::alarm_test{}).error(), errc::not_restored, "call reset_alarms"));
}

TEST(AlarmTest, DoesNotStartOnATestThatWasOnBeforehand) {
  detector bench;
  bench.target.execute(fl4000h::switch_alarm_test{true});
  EXPECT_TRUE(
      is_error(bench.run(fl4000h::alarm_test{}).error(), errc::procedure_failed, "another test"));
  EXPECT_EQ(mode_now(bench), operating_mode::alarm_test);
}

TEST(TestLamp, PassesOnceTheLampIsSeen) {
  detector bench;
  bench.instrument.attend_with_lamp();
  EXPECT_EQ(bench.run(fl4000h::test_lamp{}).value().last_check.date,
            std::chrono::year{2026} / 1 / 1);
  EXPECT_EQ(mode_now(bench), operating_mode::ready);
  EXPECT_EQ(bench.instrument.event_count(148), 1);
}

TEST(TestLamp, NeverTripsThePlantOrLeavesTheDetectorBlind) {
  disturb_every_step<sim::fl4000h_device>(fl4000h::test_lamp{}, work_the_lamp,
                                          [](detector& bench, const auto&) {
                                            EXPECT_EQ(final_mode(bench), operating_mode::ready);
                                            EXPECT_EQ(bench.instrument.event_count(145), 0);
                                            EXPECT_LE(times_sent(bench, 138, {1}), 1);
                                          });
}

TEST(TestLamp, ReportsALatchAndDoesNotReleaseIt) {
  detector bench;
  latch_both(bench);
  bench.instrument.attend_with_lamp();
  bench.staff.on_report = [&](const std::string& message) {
    if (!message.starts_with("Ended")) return;
    bench.instrument.set_flame(true);
    final_mode(bench);
    bench.instrument.set_flame(false);
  };
  EXPECT_TRUE(
      is_error(bench.run(fl4000h::test_lamp{}).error(), errc::not_restored, "call reset_alarms"));
  EXPECT_EQ(mode_now(bench), operating_mode::warning_latched);
}

TEST(TestLamp, FailsIfNoLampIsSeen) {
  detector bench;
  EXPECT_TRUE(is_error(bench.run(fl4000h::test_lamp{}).error(), errc::procedure_failed, "150 s"));
  EXPECT_EQ(mode_now(bench), operating_mode::ready);
  EXPECT_TRUE(is_error(bench.run(fl4000h::test_lamp{}, 10min).error(), errc::procedure_failed,
                       "before it saw the lamp"));
}

TEST(TestLamp, TakesALampThatStaysOnForARealFlame) {
  detector bench;
  bench.instrument.set_lamp(true);
  EXPECT_TRUE(is_error(bench.run(fl4000h::test_lamp{}).error(), errc::procedure_failed,
                       "did not clear in time"));
  EXPECT_EQ(mode_now(bench), operating_mode::warning);
}

TEST(TestLamp, ASecondInterruptEndsTheWaitForDarkness) {
  detector bench;
  bench.instrument.set_lamp(true);
  int waits = 0;
  bench.staff.on_report = [&](const std::string& message) {
    if (message.ends_with("go out.") && ++waits <= 2) bench.link.interrupt();
  };
  EXPECT_TRUE(
      is_error(bench.run(fl4000h::test_lamp{}).error(), errc::not_restored, "may still be on"));
  EXPECT_LE(waits, 3);
  EXPECT_EQ(final_mode(bench), operating_mode::test_lamp_fire);
}

TEST(SetClock, SucceedsOnlyIfTheDetectorShowsTheTime) {
  static constexpr date_time noon{std::chrono::year{2031} / 5 / 17, {12h}};
  disturb_every_step<sim::fl4000h_device>(
      fl4000h::set_clock{noon}, [](detector&) {},
      [](detector& bench, const result<clock_change>& outcome) {
        if (!outcome) return;
        EXPECT_LT(std::chrono::abs(bench.target.execute(fl4000h::read_clock{}).time - noon), 5s);
      });
}

}  // namespace
}  // namespace hart::test
