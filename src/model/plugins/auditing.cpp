#include "model/plugins/auditing.hpp"

namespace hart::detail {

task<reply> audited(audit_hook hook, audit_intent intent, task<reply> sending) {
  co_await throw_if_interrupted();
  const stop_state& stop = co_await this_stop_state{};
  audit_outcome tell;
  try {
    tell = hook(intent);
  } catch (const std::exception&) {
    // An inhibit left on is worse than a missing line.
    if (!stop.cleaning_up) throw;
  }
  result<reply> outcome = co_await attempt(std::move(sending));
  if (tell)
    tell(outcome ? result<std::uint8_t>{outcome->response_code}
                 : result<std::uint8_t>{outcome.error()});
  co_return std::move(outcome).value();
}

}  // namespace hart::detail
