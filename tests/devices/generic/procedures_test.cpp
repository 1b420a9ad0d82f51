#include <hart/commands/procedures.hpp>
#include <hart/sim/generic_device.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {
namespace {

using namespace std::chrono_literals;
using transmitter = rig<sim::generic_device>;

constexpr date_time noon{std::chrono::year{2031} / 5 / 17, {12h}};

long count_of(const transmitter& bench, unsigned command) {
  return std::ranges::count(bench.instrument.carried_out(), command, &request::command);
}

// A release whose every reply is lost has still happened, though the error cannot know that.
const auto is_released = [](transmitter& bench, const auto& /*outcome*/) {
  EXPECT_EQ(bench.instrument.fixed_current(), std::nullopt);
  EXPECT_LE(count_of(bench, 45), 1);
  EXPECT_LE(count_of(bench, 46), 1);
};

void read_the_meter(transmitter& bench) {
  bench.instrument.settings().zero_error = 0.25F;
  bench.instrument.settings().gain_error = -0.5F;
  bench.staff.on_measure = [&bench](const std::string&) {
    return bench.instrument.meter_reading();
  };
}

TEST(LoopTest, DrivesEachCurrentUntilTheAttendantGoesOn) {
  transmitter bench;
  std::vector<float> seen;
  bench.staff.on_perform = [&](const std::string&) {
    seen.push_back(bench.instrument.loop_current());
  };
  EXPECT_EQ(bench.run(loop_test{}).value().driven, (list<float, 8>{4, 12, 20}));
  EXPECT_EQ(seen, (std::vector<float>{4, 12, 20}));
  EXPECT_EQ(bench.instrument.loop_current(), 8);
}

TEST(LoopTest, ReleasesTheCurrentWhateverGoesWrong) {
  const auto attended = [](transmitter& bench) {
    bench.staff.on_perform = [](const std::string&) {};
  };
  disturb_every_step<sim::generic_device>(loop_test{}, attended, is_released);
}

TEST(LoopTest, DoesNotTakeOverACurrentThatIsFixedAlready) {
  transmitter bench;
  bench.target.execute(fix_loop_current{10});
  EXPECT_TRUE(is_error(bench.run(loop_test{}).error(), errc::procedure_failed, "another test"));
  EXPECT_EQ(bench.instrument.fixed_current(), 10);
  EXPECT_EQ(count_of(bench, 40), 1);
}

TEST(LoopTest, ARefusalIsNotTakenForACurrentLeftFixed) {
  transmitter bench{sim::generic_options{.loop_current_enabled = false}};
  EXPECT_TRUE(is_error(bench.run(loop_test{}).error(), errc::refused, "multidrop"));
  EXPECT_EQ(count_of(bench, 40), 0);
}

TEST(LoopTest, SaysSoIfTheCurrentCouldNotBeReleased) {
  transmitter bench;
  bench.wire.inject({sim::fault_kind::lost_request, sim::fault::always, 2});
  EXPECT_TRUE(
      is_error(bench.run(loop_test{{20}}).error(), errc::not_restored, "may still be fixed"));
  EXPECT_EQ(bench.instrument.fixed_current(), 20);
}

TEST(LoopTest, EndsAtItsTimeLimit) {
  transmitter bench;
  EXPECT_TRUE(is_error(bench.run(loop_test{{20}, 300s}, 30s).error(), errc::procedure_failed,
                       "loop-test did not finish within 30 s"));
  is_released(bench, 0);
}

TEST(TrimCurrent, BringsTheMeterToBothEnds) {
  transmitter bench;
  read_the_meter(bench);
  EXPECT_EQ(bench.run(trim_current{}).value().at_4, 4.25F);
  for (const float current : {4.0F, 20.0F}) {
    bench.target.execute(fix_loop_current{current});
    EXPECT_NEAR(bench.instrument.meter_reading(), current, 0.001);
  }
}

TEST(TrimCurrent, NeverTrimsTwiceOrLeavesTheCurrentFixed) {
  disturb_every_step<sim::generic_device>(trim_current{}, read_the_meter, is_released);
}

TEST(TrimCurrent, AsksAgainAfterAnImplausibleReading) {
  transmitter bench;
  std::deque<float> answers{41, 4.1F, 20.1F};
  bench.staff.on_measure = [&](const std::string&) {
    const float answer = answers.front();
    answers.pop_front();
    return answer;
  };
  EXPECT_EQ(bench.run(trim_current{}).value().at_4, 4.1F);
}

TEST(TrimCurrent, SendsNothingWithoutAWayToLearnTheReadings) {
  transmitter bench;
  EXPECT_TRUE(is_error(bench.run(trim_current{4.1F}).error(), errc::invalid_value, "at_20"));
  EXPECT_TRUE(is_error(bench.run(trim_current{41, 20}).error(), errc::value_too_large));
  EXPECT_EQ(count_of(bench, 40), 0);
}

TEST(TrimCurrent, IsRefusedByAWriteProtectedDevice) {
  transmitter bench{sim::generic_options{.write_protected = true}};
  EXPECT_TRUE(is_error(bench.run(trim_current{4, 20}).error(), errc::refused));
  is_released(bench, 0);
}

TEST(SetClock, SucceedsOnlyIfTheClockShowsTheTime) {
  disturb_every_step<sim::generic_device>(
      set_clock{noon}, [](transmitter&) {},
      [](transmitter& bench, const result<clock_change>& outcome) {
        if (!outcome) return;
        EXPECT_EQ(outcome->before.date.year(), std::chrono::year{1900});
        EXPECT_LT(std::chrono::abs(bench.target.execute(read_clock{}).time - noon), 5s);
      });
}

TEST(SetClock, IsRefusedByADeviceWithoutAClock) {
  transmitter bench{sim::generic_options{.hart_revision = 6}};
  EXPECT_TRUE(is_error(bench.run(set_clock{}).error(), errc::refused, "not implemented"));
}

}  // namespace
}  // namespace hart::test
