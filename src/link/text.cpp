#include <hart/link/counters.hpp>
#include <hart/link/options.hpp>

#include "model/counters_text.hpp"

namespace hart {

std::string to_string(const link_options& options) {
  const auto seconds = [](duration span) { return std::chrono::duration<double>{span}.count(); };
  return fmt::format(
      "role={} sole={} retries={} receive_gap={} extra_reply_time={} turn_timeout={}", options.role,
      options.sole, options.retries, seconds(options.receive_gap),
      seconds(options.extra_reply_time), seconds(options.turn_timeout));
}

std::string to_string(const link_counters& counters) { return detail::counters_text(counters); }

}  // namespace hart
