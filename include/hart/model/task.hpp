#pragma once

#include <hart/model/detail/task_promise.hpp>
#include <hart/model/scheduler.hpp>

namespace hart {

/// A conversation with a device, written once as a coroutine and run blocking, on Asio or on a
/// virtual clock. It starts when awaited, which it may be only once, shares the interrupts and time
/// limits of its caller, and fails by throwing `error`. It is not Asio's `awaitable`, so that
/// plugins compile without Asio.
template <class T = void>
class [[nodiscard]] task : public detail::untyped_task {
 public:
  /// For the compiler.
  using promise_type = detail::promise<T>;

  /// For the library's own use: runs `work`, and then gives the `T` at `outcome`, which `work`
  /// owns.
  task(detail::untyped_task&& work, void* outcome) noexcept
      : untyped_task{std::move(work), outcome} {}

  /// For the compiler: gives what the task returned, or throws what it threw.
  T await_resume() {
    untyped_task::await_resume();
    if constexpr (!std::is_void_v<T>) return static_cast<T&&>(*static_cast<T*>(outcome_address()));
  }
};

/// Receives the outcome of an operation, exactly once.
template <class T>
using completion = std::function<void(result<T>)>;

/// Asks an operation to end early. It still completes, though perhaps with its real outcome.
using canceller = std::function<void()>;

/// Lets a task await a callback operation: `start` begins it and returns its canceller, which
/// may be empty. The completion must run on the task's scheduler, and never inside `start`.
/// Errors: in a task that has been interrupted, throws `errc::cancelled` without starting.
template <class T>
task<T> wait_for(std::function<canceller(completion<T>)> start) {
  detail::callback_awaiter<T> awaiter{std::move(start)};
  co_return co_await awaiter;
}

/// Waits. Errors: `errc::cancelled`.
task<> sleep_for(scheduler& clock, duration span);

/// The same for a span such as `float_seconds`, which must be finite.
template <std::floating_point Count, class Period>
task<> sleep_for(scheduler& clock, std::chrono::duration<Count, Period> span) {
  return sleep_for(clock, std::chrono::round<duration>(span));
}

/// Lets an interrupt or a time limit take effect here, without waiting.
/// Errors: `errc::cancelled` or `errc::timed_out`, if the next wait would fail with it.
task<> throw_if_interrupted();

namespace detail {

task<> run_tolerating(untyped_task work, unsigned interrupts);
task<> run_limited(scheduler& clock, duration limit, untyped_task work);

}  // namespace detail

/// Runs `work` deaf to outer time limits and to the task's first `interrupts` interrupts; by
/// default to all. For cleaning up. The innermost call decides.
template <class T>
task<T> ignoring_interrupts(task<T> work, unsigned interrupts = detail::every_interrupt) {
  void* const outcome = work.outcome_address();
  return {detail::run_tolerating(std::move(work), interrupts), outcome};
}

/// Interrupts `work` once `limit` has passed, which then fails with `errc::timed_out`.
template <class T>
task<T> with_time_limit(scheduler& clock, duration limit, task<T> work) {
  void* const outcome = work.outcome_address();
  return {detail::run_limited(clock, limit, std::move(work)), outcome};
}

/// Turns the `error` that `work` throws into a result, since a `catch` block cannot await.
template <class T>
task<result<T>> attempt(task<T> work) {
  try {
    if constexpr (std::is_void_v<T>) {
      co_await work;
      co_return result<T>{};
    } else {
      T outcome = co_await work;
      co_return result<T>{boost::system::in_place_value, std::move(outcome)};
    }
  } catch (const error& failure) {
    co_return result<T>{boost::system::in_place_error, failure};
  }
}

namespace detail {

template <class T>
task<> store(task<T> work, std::optional<T>& into) {
  into.emplace(co_await work);
}

template <class T>
task<result<T>> attempt_anything(task<T> work) {
  try {
    co_return co_await attempt(std::move(work));
  } catch (const std::exception& failure) {
    co_return result<T>{boost::system::in_place_error, errc::procedure_failed, failure.what()};
  }
}

template <class T>
detached run_detached(std::shared_ptr<stop_state> /*stop*/, task<T> work, completion<T> done) {
  result<T> outcome = co_await attempt_anything(std::move(work));
  done(std::move(outcome));
}

}  // namespace detail

/// Starts `work` now, from its scheduler; `done` may run inside this call, and must not throw. An
/// exception that is no `error` arrives as `errc::procedure_failed`. Each call of the returned
/// function, from that scheduler, is one interrupt.
template <class T>
canceller spawn(task<T> work, std::type_identity_t<completion<T>> done) {
  auto stop = detail::make_stop_state();
  detail::run_detached(stop, std::move(work), std::move(done));
  return detail::interrupter_of(std::move(stop));
}

/// @cond
extern template task<> wait_for(std::function<canceller(completion<void>)>);
extern template task<result<void>> attempt(task<>);
extern template task<result<void>> detail::attempt_anything(task<>);
extern template canceller spawn(task<>, completion<void>);
/// @endcond

}  // namespace hart
