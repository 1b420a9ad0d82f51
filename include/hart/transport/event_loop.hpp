#pragma once

#include <hart/model/scheduler.hpp>

#include <functional>
#include <memory>

namespace hart {

/// A loop on the real clock, on which ports can be opened. It starts no thread.
[[nodiscard]] std::unique_ptr<event_loop> make_event_loop();

/// Catches signals for as long as it lives. It may be destroyed from inside its own function.
class signal_watch {
 public:
  virtual ~signal_watch() = default;
};

/// Calls `on_signal` on `loop` with the number of each SIGINT, SIGTERM and SIGHUP, which then no
/// longer end the process. Under `nohup`, SIGHUP stays ignored.
/// The watch must not outlive `loop`, and counts as work that keeps it running.
/// Errors: throws `errc::invalid_link` if `loop` runs on virtual time.
[[nodiscard]] std::unique_ptr<signal_watch> watch_stop_signals(scheduler& loop,
                                                               std::function<void(int)> on_signal);

}  // namespace hart
