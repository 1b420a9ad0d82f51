#pragma once

#include <hart/model/task.hpp>

namespace hart::detail {

/// Work that runs beside the task that owns it. It must have ended before it is destroyed.
class side_work {
 public:
  side_work(scheduler& clock, task<> work);

  /// Ends at `moment`, or sooner if the work ends or the caller is interrupted.
  task<> wait_until(time_point moment);

  /// Interrupts the work, and waits for its end.
  task<> stop();

  std::optional<result<void>> outcome;

 private:
  scheduler& clock_;
  std::unique_ptr<timer> alarm_;
  completion<void> waiting_;
  canceller interrupt_;
};

/// Runs `work` deaf to interrupts, and past an audit trail that has failed.
task<result<void>> as_clean_up(task<> work);

}  // namespace hart::detail
