#include <hart/model/clean_up.hpp>

namespace hart {
namespace {

task<> with_state(task<> work, bool cleaning_up) {
  detail::stop_state& stop = co_await detail::this_stop_state{};
  stop.cleaning_up = cleaning_up;
  co_await work;
}

// Work that runs beside the task that owns it.
class side_work {
 public:
  side_work(scheduler& clock, task<> work, bool cleaning_up)
      : clock_{clock}, alarm_{clock.make_timer([this] { std::exchange(waiting_, {})({}); })} {
    interrupt_ = spawn(with_state(std::move(work), cleaning_up), [this](result<void> ended) {
      outcome = std::move(ended);
      if (waiting_) alarm_->expire_at(clock_.now());
    });
  }

  /// Ends at `moment`, or sooner if the work ends or the caller is interrupted.
  task<> wait_until(time_point moment) {
    if (outcome) co_return;
    auto waiting = wait_for<void>([this, moment](completion<void> done) -> canceller {
      waiting_ = std::move(done);
      alarm_->expire_at(moment);
      return [this] { alarm_->expire_at(clock_.now()); };
    });
    co_await waiting;
    if (!outcome) co_await throw_if_interrupted();
  }

  task<> stop() {
    // Twice, so that a wait which outlasts one interrupt ends too.
    interrupt_();
    interrupt_();
    while (!outcome) co_await wait_until(clock_.now() + std::chrono::hours{1});
  }

  std::optional<result<void>> outcome;

 private:
  scheduler& clock_;
  std::unique_ptr<timer> alarm_;
  completion<void> waiting_;
  canceller interrupt_;
};

task<> do_chores(scheduler& clock, side_work& beside, duration interval,
                 const std::function<task<>()>& chore) {
  for (;;) {
    co_await beside.wait_until(clock.now() + interval);
    if (beside.outcome) co_return;
    co_await chore();
  }
}

}  // namespace

task<> with_clean_up(task<> work, task<> clean_up, std::string left_on) {
  const result<void> worked = co_await detail::attempt_anything(std::move(work));
  detail::stop_state& stop = co_await detail::this_stop_state{};
  const bool was_cleaning_up = std::exchange(stop.cleaning_up, true);
  const result<void> cleaned =
      co_await ignoring_interrupts(detail::attempt_anything(std::move(clean_up)));
  stop.cleaning_up = was_cleaning_up;
  if (cleaned.has_value()) {
    worked.value();
    co_return;
  }
  std::string message = cleaned.error().code() == errc::not_restored
                            ? to_string(cleaned.error())
                            : fmt::format("{} ({})", left_on, cleaned.error());
  if (worked.has_error()) message += fmt::format("; before that: {}", worked.error());
  const bool unknown = worked.error().code() == errc::outcome_unknown;
  throw error{unknown ? errc::outcome_unknown : errc::not_restored, std::move(message)};
}

task<> with_chore(scheduler& clock, task<> work, duration interval, std::function<task<>()> chore) {
  co_await throw_if_interrupted();
  const detail::stop_state& stop = co_await detail::this_stop_state{};
  side_work beside{clock, std::move(work), stop.cleaning_up};
  const result<void> chores =
      co_await detail::attempt_anything(do_chores(clock, beside, interval, chore));
  if (!beside.outcome) co_await ignoring_interrupts(beside.stop());
  // What the work left on, or left unknown, matters more than why it was stopped.
  const errc ended = beside.outcome->error().code();
  if (ended != errc::not_restored && ended != errc::outcome_unknown) chores.value();
  beside.outcome->value();
}

}  // namespace hart
