#pragma once

#include "plant/monitor/watched_device.hpp"

namespace hart::plant::detail {

/// One link of a monitor, whose devices are polled in turn.
class watched_loop : public std::enable_shared_from_this<watched_loop> {
 public:
  /// Opens nothing. Errors: throws bad input, naming its line.
  watched_loop(scheduler& clock, const loop_entry& entry,
               const std::shared_ptr<const monitor_options>& options);

  /// Polls from `first_poll` on, until the result is called.
  canceller start(time_point first_poll);

 private:
  struct turn {
    watched_device device;
    time_point due{};
  };

  task<> poll_forever();
  task<> listen_forever();
  task<> rest_until(time_point moment);
  void on_burst(const address& sender, const reply& published);

  scheduler& clock_;
  duration interval_;
  std::vector<turn> turns_;
  std::function<task<>(std::function<bool(const address&, const reply&)>)> listen_;
  std::function<void()> close_;
  completion<void> resting_;
  std::unique_ptr<timer> alarm_;
};

}  // namespace hart::plant::detail
