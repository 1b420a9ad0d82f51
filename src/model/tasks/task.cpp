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

std::shared_ptr<stop_state> make_stop_state() { return std::make_shared<stop_state>(); }

canceller interrupter_of(std::shared_ptr<stop_state> stop) {
  return [stop = std::move(stop)] { stop->interrupt(); };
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

promise_base::promise_base() noexcept : caller_{std::noop_coroutine()} {}

promise_base::~promise_base() = default;

bool promise_base::start(std::coroutine_handle<> caller, stop_state* shared) noexcept {
  stop = shared;
  self.resume();
  caller_ = caller;
  return !self.done();
}

void promise_base::unhandled_exception() noexcept { failure_ = std::current_exception(); }

void promise_base::rethrow_failure() const {
  if (failure_) std::rethrow_exception(failure_);
}

task<> promise<void>::get_return_object() noexcept {
  return {untyped_task{*this, std::coroutine_handle<promise>::from_promise(*this)}, nullptr};
}

untyped_task::untyped_task(promise_base& promise, std::coroutine_handle<> coroutine) noexcept
    : promise_{&promise} {
  promise.self = coroutine;
}

untyped_task::untyped_task(untyped_task&& work, void* outcome) noexcept
    : promise_{std::exchange(work.promise_, nullptr)}, outcome_{outcome} {}

untyped_task::untyped_task(untyped_task&& other) noexcept
    : promise_{std::exchange(other.promise_, nullptr)}, outcome_{other.outcome_} {}

untyped_task& untyped_task::operator=(untyped_task&& other) noexcept {
  std::swap(promise_, other.promise_);
  std::swap(outcome_, other.outcome_);
  return *this;
}

untyped_task::~untyped_task() {
  if (promise_ != nullptr) promise_->self.destroy();
}

task<> run_tolerating(untyped_task work, unsigned interrupts) {
  stop_state& stop = co_await this_stop_state{};
  const tolerance scope{stop, interrupts};
  co_await work;
}

task<> run_limited(scheduler& clock, duration limit, untyped_task work) {
  stop_state& stop = co_await this_stop_state{};
  const time_limit scope{stop, clock, limit};
  co_await work;
}

}  // namespace detail

template task<> wait_for(std::function<canceller(completion<void>)>);
template task<result<void>> attempt(task<>);
template task<result<void>> detail::attempt_anything(task<>);
template canceller spawn(task<>, completion<void>);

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
