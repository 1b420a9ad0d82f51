#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace hart {

/// A moment on a scheduler's clock, real or virtual.
using time_point = std::chrono::steady_clock::time_point;

/// The difference of two moments.
using duration = std::chrono::steady_clock::duration;

/// Calls one function at a moment that can be set again and again. Destroying it disarms it, and
/// is allowed from inside that function.
class timer {
 public:
  virtual ~timer() = default;

  /// Arms the timer, replacing any earlier moment. Never fires inside this call.
  virtual void expire_at(time_point moment) = 0;

  /// After this the function is not called, even if its moment has already passed.
  virtual void cancel() = 0;
};

/// The clock and the queue of work that a link runs on: an Asio executor, or virtual time.
/// It runs one function at a time, and everything built on it is used from those functions only.
class scheduler {
 public:
  virtual ~scheduler() = default;

  /// The present moment on this clock, which never runs backwards.
  [[nodiscard]] virtual time_point now() const = 0;

  /// Runs `work` soon, in order, never inside this call. Safe from any thread and so the way in.
  virtual void post(std::function<void()> work) = 0;

  /// The timer must not outlive the scheduler.
  [[nodiscard]] virtual std::unique_ptr<timer> make_timer(std::function<void()> on_expiry) = 0;
};

/// A scheduler that its owner drives, as the blocking clients do.
class event_loop : public scheduler {
 public:
  /// Waits for one piece of work and runs it. False if nothing is left that could ever run.
  virtual bool run_one() = 0;
};

}  // namespace hart
