#include "model/guard/overseer.hpp"

namespace hart {
namespace {

task<> look_then(detail::overseer& watching, const std::function<task<>(guard&)>& steps) {
  co_await watching.clear_to_act();
  co_await steps(watching);
}

}  // namespace

task<> guard::instruct(std::string step) const {
  if (!staff().present()) co_return staff().report({std::move(step)});
  auto asking = staff().perform(std::move(step));
  co_await asking;
}

task<> guard::pause(std::optional<float_seconds> span, std::string instruction) const {
  auto waiting = staff().present() && !span
                     ? staff().perform(std::move(instruction))
                     : sleep_for(device().clock(), span.value_or(float_seconds{5}));
  co_await waiting;
}

task<> detail::run_guarded(session& device, attendant& staff, procedure_info info,
                           std::function<task<>(guard&)> steps) {
  const stop_state& stop = co_await this_stop_state{};
  overseer* const running = interceptor::find<overseer>(stop, device);
  if (running != nullptr && running->covers(info)) co_return co_await look_then(*running, steps);
  overseer own{device, staff, info};
  co_await own.run(look_then(own, steps));
}

}  // namespace hart
