#pragma once

#include <hart/frame/frame.hpp>
#include <hart/model/scheduler.hpp>

#include <chrono>

namespace hart::detail {

/// How a master behaves on a token-passing loop.
struct link_options {
  /// Choose secondary beside a control system.
  master_role role = master_role::primary;

  /// No other master is on the loop, so a reply is not followed by the pause RT2.
  /// Ignored once another master has been heard, and while a device bursts.
  bool sole = false;

  /// Resends after the first try, as far as the request's effect allows.
  unsigned retries = 3;

  /// The silence that abandons an unfinished frame. The protocol says one character, but USB
  /// modems deliver in clumps, and a hole of 125 ms has been recorded behind a network bridge.
  duration receive_gap = std::chrono::milliseconds{200};

  /// Added to RT1 while waiting for a reply, for an adapter or a device that is slow.
  duration extra_reply_time{};

  /// How long a request waits for each turn before `errc::line_busy`. The default outlasts the
  /// longest request, reply and burst of others, twice over.
  duration turn_timeout = std::chrono::seconds{20};
};

}  // namespace hart::detail
