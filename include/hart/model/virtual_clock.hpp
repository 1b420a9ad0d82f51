#pragma once

#include <hart/model/scheduler.hpp>

#include <cstdint>
#include <deque>
#include <map>
#include <mutex>
#include <utility>

namespace hart {

/// An event loop that jumps over waits: an hour of protocol takes only the time to compute it,
/// and every run is the same. It starts at `time_point{}`.
class virtual_clock final : public event_loop {
 public:
  [[nodiscard]] time_point now() const override { return now_; }
  void post(std::function<void()> work) override;
  [[nodiscard]] std::unique_ptr<timer> make_timer(std::function<void()> on_expiry) override;
  bool run_one() override;

  /// Runs everything that is due within `span`, and leaves the clock at its end.
  void advance(duration span);

  /// True if no work is queued and no timer is armed.
  [[nodiscard]] bool idle() const;

 private:
  class virtual_timer;

  bool run_one_before(time_point limit);

  time_point now_{};
  std::multimap<time_point, virtual_timer*> armed_;
  mutable std::mutex posted_mutex_;
  std::deque<std::function<void()>> posted_;
};

}  // namespace hart
