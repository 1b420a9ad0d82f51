#include <hart/model/task.hpp>

#include "model/tasks/moments.hpp"

namespace hart {
namespace detail {

error stop_state::reason() const {
  return error{interrupts > tolerated || halted ? errc::cancelled : errc::timed_out};
}

void stop_state::interrupt() {
  ++interrupts;
  cancel_if_stopped();
}

void stop_state::cancel_if_stopped() {
  if (stopped() && cancel_operation) std::exchange(cancel_operation, nullptr)();
}

tolerance::tolerance(stop_state& stop, unsigned interrupts) noexcept
    : stop_{stop},
      before_{std::exchange(stop.tolerated, interrupts)},
      outer_limits_{std::exchange(stop.passed_limits, &passed_limits_)} {}

time_limit::time_limit(stop_state& stop, scheduler& clock, duration limit)
    : stop_{stop}, passed_limits_{*stop.passed_limits}, timer_{clock.make_timer([this] {
        passed_ = true;
        ++passed_limits_;
        stop_.cancel_if_stopped();
      })} {
  timer_->expire_at(moment_after(clock.now(), limit));
}

}  // namespace detail

task<> throw_if_interrupted() {
  const detail::stop_state& stop = co_await detail::this_stop_state{};
  if (stop.stopped()) throw stop.reason();
}

task<> sleep_for(scheduler& clock, duration span) {
  std::unique_ptr<timer> alarm;
  result<void> outcome;
  const auto start = [&](completion<void> done) -> canceller {
    alarm = clock.make_timer([&outcome, done = std::move(done)] { done(outcome); });
    alarm->expire_at(detail::moment_after(clock.now(), span));
    return [&] {
      outcome = error{errc::cancelled};
      alarm->expire_at(clock.now());
    };
  };
  auto waiting = wait_for<void>(start);
  co_await waiting;
}

}  // namespace hart
