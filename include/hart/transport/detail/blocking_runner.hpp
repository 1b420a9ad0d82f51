#pragma once

#include <hart/model/task.hpp>

namespace hart::detail {

/// Drives an event loop until a task has ended. One task at a time.
class blocking_runner {
 public:
  explicit blocking_runner(std::shared_ptr<event_loop> loop);

  template <class T>
  result<T> run(task<T> work) {
    void* const outcome = work.outcome_address();
    const finished ended = finish(std::move(work));
    if (!ended.work) return ended.failure;
    if constexpr (std::is_void_v<T>) {
      return {};
    } else {
      return result<T>{boost::system::in_place_value, std::move(*static_cast<T*>(outcome))};
    }
  }

  /// Lets the loop finish something that is no task. Does nothing inside a `run`.
  void run_while(const std::function<bool()>& unfinished);

  /// From any thread.
  void interrupt();

 private:
  struct finished {
    std::shared_ptr<untyped_task> work;  ///< It holds the outcome. Null after a failure.
    error failure;
  };

  finished finish(untyped_task work);

  struct ending {
    bool early = false;  ///< The loop ran dry, or threw, before the task had ended.
    std::exception_ptr thrown;
  };

  /// After an early ending the task is wound up, as it may refer to the caller's variables.
  ending run_until(const std::function<bool()>& ended);

  std::shared_ptr<event_loop> loop_;
  std::shared_ptr<canceller> interrupt_running_;
};

}  // namespace hart::detail
