#pragma once

#include <hart/model/error.hpp>
#include <hart/model/scheduler.hpp>

#include <coroutine>
#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <utility>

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
  /// Runs the task until it first waits, and says whether it did. A task that ends at once returns
  /// here instead of resuming its caller, so a loop of such tasks cannot grow the stack.
  bool start(std::coroutine_handle<> self, std::coroutine_handle<> caller,
             stop_state* shared) noexcept {
    stop = shared;
    self.resume();
    caller_ = caller;
    return !self.done();
  }

  struct resume_caller : std::suspend_always {
    std::coroutine_handle<> caller;
    [[nodiscard]] std::coroutine_handle<> await_suspend(
        std::coroutine_handle<> /*ended*/) const noexcept {
      return caller;
    }
  };

  std::suspend_always initial_suspend() noexcept { return {}; }
  resume_caller final_suspend() noexcept { return {{}, caller_}; }
  void unhandled_exception() noexcept { failure_ = std::current_exception(); }

  stop_state* stop = nullptr;

 protected:
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::coroutine_handle<> caller_ = std::noop_coroutine();
  std::exception_ptr failure_;
};

template <class T>
class promise : public promise_base {
 public:
  void return_value(T outcome) { outcome_.emplace(std::move(outcome)); }
  T take() {
    rethrow_failure();
    return std::move(*outcome_);
  }

 private:
  std::optional<T> outcome_;
};

template <>
class promise<void> : public promise_base {
 public:
  void return_void() noexcept {}
  void take() const { rethrow_failure(); }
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
