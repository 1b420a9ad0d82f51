#include "model/tasks/side_work.hpp"

namespace hart::detail {

side_work::side_work(scheduler& clock, task<> work)
    : clock_{clock}, alarm_{clock.make_timer([this] { std::exchange(waiting_, {})({}); })} {
  interrupt_ = spawn(std::move(work), [this](result<void> ended) {
    outcome = std::move(ended);
    if (waiting_) alarm_->expire_at(clock_.now());
  });
}

task<> side_work::wait_until(time_point moment) {
  if (outcome) co_return;
  auto waiting = wait_for<void>([this, moment](completion<void> done) -> canceller {
    waiting_ = std::move(done);
    alarm_->expire_at(moment);
    return [this] { alarm_->expire_at(clock_.now()); };
  });
  co_await waiting;
  if (!outcome) co_await throw_if_interrupted();
}

task<> side_work::stop() {
  // Twice, so that a wait which outlasts one interrupt ends too.
  interrupt_();
  interrupt_();
  while (!outcome) co_await ignoring_interrupts(wait_until(clock_.now() + std::chrono::hours{1}));
}

task<result<void>> as_clean_up(task<> work) {
  stop_state& stop = co_await this_stop_state{};
  const bool was_cleaning_up = std::exchange(stop.cleaning_up, true);
  result<void> cleaned = co_await ignoring_interrupts(attempt_anything(std::move(work)));
  stop.cleaning_up = was_cleaning_up;
  co_return cleaned;
}

}  // namespace hart::detail
