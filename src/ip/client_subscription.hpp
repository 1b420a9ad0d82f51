#pragma once

#include "master/channel.hpp"

namespace hart::detail::ip {

/// The requests that make one session publish, or stop: command 0 for the server's long address,
/// then 533, then 532 to check. A server that lacks them may publish anyway, so nothing here fails.
class client_subscription {
 public:
  /// What to send next to reach that state; nothing once it is reached.
  std::optional<exchange> next(bool wanted);

  /// Takes the outcome of the last `next`. Gives a remark for the trace, or an empty one.
  std::string on_outcome(const result<reply>& outcome);

 private:
  enum class step : std::uint8_t { none, identify, subscribe, check, unsubscribe };

  step asked_ = step::none;
  std::optional<unique_id> server_;
  bool subscribed_ = false;  ///< Or tried to.
  bool unchecked_ = false;
  bool unsupported_ = false;
};

}  // namespace hart::detail::ip
