#pragma once

#include <hart/model/error.hpp>
#include <hart/model/scheduler.hpp>

#include <coroutine>
#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <new>
#include <optional>
#include <utility>

namespace hart {

template <class T>
class task;

}  // namespace hart

namespace hart::detail {

inline constexpr unsigned every_interrupt = std::numeric_limits<unsigned>::max();

class interceptor;

/// Shared by a task and all that it awaits. A time limit reaches into no `tolerance` scope.
struct stop_state {
  unsigned interrupts = 0;
  unsigned tolerated = 0;
  bool cleaning_up = false;
  bool halted = false;  ///< By a guard. Only work that ignores every interrupt goes on.
  interceptor* innermost = nullptr;
  unsigned outer_passed_limits = 0;
  unsigned* passed_limits = &outer_passed_limits;  ///< Those of the innermost scope.
  std::function<void()> cancel_operation;

  [[nodiscard]] bool stopped() const noexcept {
    return interrupts > tolerated || *passed_limits != 0 ||
           (halted && tolerated != every_interrupt);
  }
  [[nodiscard]] error reason() const;
  void interrupt();
  void cancel_if_stopped();
};

std::shared_ptr<stop_state> make_stop_state();

/// Each call of the result is one interrupt.
std::function<void()> interrupter_of(std::shared_ptr<stop_state> stop);

class tolerance {
 public:
  tolerance(stop_state& stop, unsigned interrupts) noexcept;
  tolerance(const tolerance&) = delete;
  tolerance& operator=(const tolerance&) = delete;
  ~tolerance() {
    stop_.tolerated = before_;
    stop_.passed_limits = outer_limits_;
  }

 private:
  stop_state& stop_;
  unsigned before_;
  unsigned passed_limits_ = 0;
  unsigned* outer_limits_;
};

class time_limit {
 public:
  time_limit(stop_state& stop, scheduler& clock, duration limit);
  time_limit(const time_limit&) = delete;
  time_limit& operator=(const time_limit&) = delete;
  ~time_limit() { passed_limits_ -= passed_ ? 1 : 0; }

 private:
  stop_state& stop_;
  unsigned& passed_limits_;
  bool passed_ = false;
  std::unique_ptr<timer> timer_;
};

class promise_base {
 public:
  promise_base() noexcept;
  promise_base(const promise_base&) = delete;
  promise_base& operator=(const promise_base&) = delete;
  ~promise_base();

  /// Runs the task until it first waits, and says whether it did. A task that ends at once returns
  /// here instead of resuming its caller, so a loop of such tasks cannot grow the stack.
  bool start(std::coroutine_handle<> caller, stop_state* shared) noexcept;

  struct resume_caller : std::suspend_always {
    std::coroutine_handle<> caller;
    [[nodiscard]] std::coroutine_handle<> await_suspend(
        std::coroutine_handle<> /*ended*/) const noexcept {
      return caller;
    }
  };

  std::suspend_always initial_suspend() noexcept { return {}; }
  resume_caller final_suspend() noexcept { return {{}, caller_}; }
  void unhandled_exception() noexcept;
  void rethrow_failure() const;

  std::coroutine_handle<> self;
  stop_state* stop = nullptr;

 private:
  std::coroutine_handle<> caller_;
  std::exception_ptr failure_;
};

// A namespace of its own keeps `detail` out of the argument-dependent lookup for a `task`.
namespace task_base {

/// A task without the type of its outcome, which stays in the coroutine's frame. Code that only
/// passes an outcome on takes this, and so is compiled once for all types.
class untyped_task {
 public:
  untyped_task(promise_base& promise, std::coroutine_handle<> coroutine) noexcept;
  untyped_task(untyped_task&& other) noexcept;
  untyped_task& operator=(untyped_task&& other) noexcept;
  ~untyped_task();

  [[nodiscard]] bool await_ready() const noexcept { return false; }

  template <class Promise>
  bool await_suspend(std::coroutine_handle<Promise> caller) noexcept {
    return promise_->start(caller, caller.promise().stop);
  }

  void await_resume() const { promise_->rethrow_failure(); }

  /// Where the outcome is once the task has ended well, for as long as the task exists.
  [[nodiscard]] void* outcome_address() const noexcept { return outcome_; }

 protected:
  untyped_task(untyped_task&& work, void* outcome) noexcept;

 private:
  promise_base* promise_;
  void* outcome_ = nullptr;
};

}  // namespace task_base

using task_base::untyped_task;

// The union does the work of a `std::optional`, which costs some thirty functions for each type.
template <class T>
class promise : public promise_base {
 public:
  promise() noexcept {}
  ~promise() {
    if (returned_) outcome_.~T();
  }

  task<T> get_return_object() noexcept {
    return {untyped_task{*this, std::coroutine_handle<promise>::from_promise(*this)}, place()};
  }

  void return_value(T outcome) {
    if (std::exchange(returned_, false)) outcome_.~T();
    ::new (place()) T(std::move(outcome));
    returned_ = true;
  }

 private:
  void* place() noexcept { return const_cast<std::remove_const_t<T>*>(std::addressof(outcome_)); }

  union {
    T outcome_;
  };
  bool returned_ = false;
};

template <>
class promise<void> : public promise_base {
 public:
  task<void> get_return_object() noexcept;
  void return_void() noexcept {}
};

struct this_stop_state : std::suspend_always {
  stop_state* stop = nullptr;

  template <class Promise>
  bool await_suspend(std::coroutine_handle<Promise> waiting) noexcept {
    stop = waiting.promise().stop;
    return false;
  }
  [[nodiscard]] stop_state& await_resume() const noexcept { return *stop; }
};

template <class T>
class callback_awaiter {
 public:
  using starter = std::function<std::function<void()>(std::function<void(result<T>)>)>;

  explicit callback_awaiter(starter start) : start_{std::move(start)} {}

  [[nodiscard]] bool await_ready() const noexcept { return false; }

  template <class Promise>
  bool await_suspend(std::coroutine_handle<Promise> waiting) {
    stop_ = waiting.promise().stop;
    if (stop_->stopped()) {
      outcome_.emplace(boost::system::in_place_error, errc::cancelled);
      return false;
    }
    stop_->cancel_operation = start_([this, waiting](result<T> outcome) {
      stop_->cancel_operation = nullptr;
      outcome_.emplace(std::move(outcome));
      waiting.resume();
    });
    return true;
  }

  T await_resume() {
    if (outcome_->has_error() && outcome_->error().code() == errc::cancelled && stop_->stopped()) {
      throw stop_->reason();
    }
    return std::move(*outcome_).value();
  }

 private:
  starter start_;
  stop_state* stop_ = nullptr;
  std::optional<result<T>> outcome_;
};

/// The outermost coroutine, which frees itself. Its first parameter holds the stop state.
struct detached {
  struct promise_type {
    template <class... Rest>
    explicit promise_type(const std::shared_ptr<stop_state>& shared, const Rest&... /*rest*/)
        : stop{shared.get()} {}

    detached get_return_object() noexcept { return {}; }
    std::suspend_never initial_suspend() noexcept { return {}; }
    std::suspend_never final_suspend() noexcept { return {}; }
    void return_void() noexcept {}
    [[noreturn]] void unhandled_exception() noexcept { std::terminate(); }

    stop_state* stop;
  };
};

}  // namespace hart::detail
