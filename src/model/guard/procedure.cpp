#include "model/guard/overseer.hpp"

namespace hart {
namespace {

error nobody_to_ask(std::string_view step) {
  return error{
      errc::invalid_value,
      fmt::format("this step needs someone at a terminal, or a value given up front: {}", step)};
}

task<> within(duration allowed, session& device, std::string_view name, task<> work) {
  const time_point start = device.clock().now();
  const result<void> outcome =
      co_await attempt(with_time_limit(device.clock(), allowed, std::move(work)));
  if (outcome.error().code() == errc::timed_out && device.clock().now() - start >= allowed) {
    throw error{errc::procedure_failed,
                fmt::format("{} did not finish within {:g} s, and was stopped", name,
                            std::chrono::duration<double>{allowed}.count())};
  }
  outcome.value();
}

}  // namespace

task<> attendant::perform(std::string instruction) {
  throw nobody_to_ask(instruction);
  co_return;
}

task<float> attendant::measure(std::string question, std::string /*unit*/) {
  throw nobody_to_ask(question);
  co_return no_value;
}

task<> detail::supervise(session& device, attendant& staff, procedure_info info,
                         std::optional<duration> limit, task<> work) {
  device.require_model(info.model, info.name);
  task<> limited = within(limit.value_or(info.time_limit), device, info.name, std::move(work));
  const stop_state& stop = co_await this_stop_state{};
  // A procedure that is a step of another shares its guard, unless that one watches nothing.
  const overseer* const running = interceptor::find<overseer>(stop, device);
  if (running != nullptr && running->covers(info)) co_return co_await limited;
  overseer own{device, staff, info};
  co_await own.run(std::move(limited));
}

}  // namespace hart
