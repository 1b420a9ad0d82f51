#pragma once

#include <hart/model/task.hpp>

namespace hart::detail {

/// Drives an event loop until a task has ended. One task at a time.
class blocking_runner {
 public:
  explicit blocking_runner(std::shared_ptr<event_loop> loop) : loop_{std::move(loop)} {}

  template <class T>
  result<T> run(task<T> work) {
    if (*interrupt_running_)
      return error{errc::invalid_value, "a blocking call was made from inside another"};
    // Shared, because a task that cannot be wound up outlives this call.
    const auto outcome = std::make_shared<std::optional<result<T>>>();
    *interrupt_running_ =
        spawn(std::move(work), [outcome](result<T> ended) { outcome->emplace(std::move(ended)); });
    const auto [early, thrown] = run_until([&outcome] { return outcome->has_value(); });
    const errc code = *outcome ? (*outcome)->error().code() : errc::cancelled;
    // What may still be on matters more than why the task was stopped.
    if (thrown && code != errc::not_restored && code != errc::outcome_unknown)
      std::rethrow_exception(thrown);
    if (early && code == errc::cancelled)
      return error{errc::timed_out, "nothing more can happen on this clock"};
    return std::move(**outcome);
  }

  /// Lets the loop finish something that is no task. Does nothing inside a `run`.
  void run_while(const std::function<bool()>& unfinished) {
    while (!*interrupt_running_ && unfinished() && loop_->run_one()) {
    }
  }

  /// From any thread.
  void interrupt() {
    loop_->post([running = interrupt_running_] {
      if (*running) (*running)();
    });
  }

 private:
  struct ending {
    bool early = false;  ///< The loop ran dry, or threw, before the task had ended.
    std::exception_ptr thrown;
  };

  /// After an early ending the task is wound up, as it may refer to the caller's variables.
  ending run_until(const std::function<bool()>& ended);

  std::shared_ptr<event_loop> loop_;
  std::shared_ptr<canceller> interrupt_running_ = std::make_shared<canceller>();
};

}  // namespace hart::detail
