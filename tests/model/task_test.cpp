#include <hart/model/task.hpp>
#include <hart/model/virtual_clock.hpp>

#include "support/errors.hpp"

namespace hart {
namespace {

using namespace std::chrono_literals;
using test::is_error;

class Task : public testing::Test {
 protected:
  canceller start(task<> work) {
    return spawn(std::move(work), [this](result<void> ended) { outcome = std::move(ended); });
  }

  virtual_clock clock;
  std::optional<result<void>> outcome;
};

task<> work_then_clean_up(scheduler& clock) {
  const auto worked = co_await attempt(sleep_for(clock, 1h));
  co_await ignoring_interrupts(sleep_for(clock, 1min), 1);
  worked.value();
}

TEST_F(Task, CleanUpOutlastsTheFirstInterrupt) {
  start(work_then_clean_up(clock))();
  clock.advance(59s);
  EXPECT_FALSE(outcome);
  clock.advance(1s);
  ASSERT_TRUE(outcome);
  EXPECT_TRUE(is_error(outcome->error(), errc::cancelled));
}

TEST_F(Task, ASecondInterruptEndsTheCleanUp) {
  const auto interrupt = start(work_then_clean_up(clock));
  interrupt();
  clock.advance(1s);
  interrupt();
  clock.advance(0s);
  EXPECT_TRUE(outcome);
  EXPECT_TRUE(clock.idle());
}

TEST_F(Task, ATimeLimitInterruptsOnce) {
  start(with_time_limit(clock, 10s, work_then_clean_up(clock)));
  clock.advance(69s);
  EXPECT_FALSE(outcome);
  clock.advance(1s);
  ASSERT_TRUE(outcome);
  EXPECT_TRUE(is_error(outcome->error(), errc::timed_out));
}

TEST_F(Task, AnEndlessTimeLimitNeverPasses) {
  clock.advance(1s);
  start(with_time_limit(clock, duration::max(), sleep_for(clock, 1h)));
  clock.advance(1h);
  ASSERT_TRUE(outcome);
  EXPECT_TRUE(outcome->has_value());
}

task<int> one() { co_return 1; }

task<> count_to(int goal, int& total) {
  for (int round = 0; round < goal; ++round) total += co_await one();
}

TEST_F(Task, ALoopOfTasksThatEndAtOnceDoesNotGrowTheStack) {
  int total = 0;
  start(count_to(200'000, total));
  EXPECT_EQ(total, 200'000);
}

}  // namespace
}  // namespace hart
