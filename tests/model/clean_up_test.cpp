#include <hart/model/clean_up.hpp>
#include <hart/model/virtual_clock.hpp>

#include "support/errors.hpp"

namespace hart {
namespace {

using namespace std::chrono_literals;

class CleanUp : public testing::Test {
 protected:
  canceller start(task<> work) {
    return spawn(std::move(work), [this](result<void> ended) { outcome = ended.error(); });
  }

  task<> count_after(duration span) {
    co_await sleep_for(clock, span);
    ++count;
  }

  task<> fail_after(duration span, errc code) {
    co_await sleep_for(clock, span);
    throw error{code, "it broke"};
  }

  virtual_clock clock;
  std::optional<error> outcome;
  int count = 0;
};

TEST_F(CleanUp, OnlyARefusalOrBadInputShowsThatNothingWasSwitchedOn) {
  for (const errc code : {errc::refused, errc::read_only, errc::device_busy, errc::procedure_failed,
                          errc::no_reply}) {
    bool may_be_on = false;
    start(switching_on(may_be_on, fail_after(1s, code)));
    clock.advance(1s);
    EXPECT_EQ(may_be_on, code != errc::refused && code != errc::read_only)
        << static_cast<int>(code);
  }
}

TEST_F(CleanUp, OutlastsEveryInterruptAndTheOuterTimeLimit) {
  const auto interrupt =
      start(with_time_limit(clock, 5s, with_clean_up(count_after(1h), count_after(1min), "")));
  for (int round = 0; round < 3; ++round) interrupt();
  clock.advance(1min);
  EXPECT_EQ(count, 1);
  EXPECT_EQ(outcome.value().code(), errc::cancelled);
}

TEST_F(CleanUp, MayHaveATimeLimitOfItsOwn) {
  start(with_clean_up(count_after(1s), with_time_limit(clock, 5s, count_after(1h)), "it is on"));
  clock.advance(6s);
  EXPECT_TRUE(test::is_error(outcome.value(), errc::not_restored, "it is on ("));
}

TEST_F(CleanUp, KeepsAnUnknownOutcomeUnknown) {
  start(with_clean_up(fail_after(1s, errc::outcome_unknown), fail_after(1s, errc::no_reply), "on"));
  clock.advance(2s);
  EXPECT_TRUE(test::is_error(outcome.value(), errc::outcome_unknown, "on (it broke); before that"));
}

TEST_F(CleanUp, AChoreRepeatsUntilTheWorkEnds) {
  start(with_chore(clock, sleep_for(clock, 35s), 10s, [this] { return count_after(0s); }));
  clock.advance(35s);
  EXPECT_EQ(count, 3);
  EXPECT_EQ(outcome.value().code(), errc{});
  EXPECT_TRUE(clock.idle());
}

TEST_F(CleanUp, AChoreThatFailsStopsTheWork) {
  start(with_chore(clock, count_after(1h), 10s, [this] { return fail_after(1s, errc::no_reply); }));
  clock.advance(11s);
  EXPECT_EQ(outcome.value().code(), errc::no_reply);
  EXPECT_TRUE(clock.idle());
}

TEST_F(CleanUp, AnInterruptReachesWorkThatHasAChore) {
  start(with_chore(clock, count_after(1h), 10s, [this] { return count_after(0s); }))();
  clock.advance(0s);
  EXPECT_EQ(outcome.value().code(), errc::cancelled);
  EXPECT_TRUE(clock.idle());
}

}  // namespace
}  // namespace hart
