#include "model/guard/overseer.hpp"
#include "model/guard/safety.hpp"

namespace hart {
namespace {

// Steps that can hide nothing run in any alarm, but whoever runs them should hear of it.
task<> warn_of_hazards(session& device, attendant& staff) {
  const safety_state seen = co_await device.safety();
  for (const std::string& each : detail::hazard_warnings(detail::hazards_in(seen))) {
    staff.report({"Warning: " + each});
  }
}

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

task<> store_shown(const detail::any_steps& steps, detail::untyped_task work, value& into) {
  co_await work;
  into = steps.shown(work.outcome_address());
}

task<value> perform_for_value(session& device, procedure_info info,
                              std::shared_ptr<const detail::any_steps> steps, attendant& staff,
                              std::optional<duration> limit) {
  value outcome;
  auto supervised = detail::supervise(device, staff, info, limit,
                                      store_shown(*steps, steps->run(device, staff), outcome));
  co_await supervised;
  co_return outcome;
}

}  // namespace

prepared_procedure detail::ready_to_run(const procedure_info& info,
                                        std::unique_ptr<any_steps> steps) {
  return {[info, shared = std::shared_ptr<const any_steps>{std::move(steps)}](
              session& device, attendant& staff, std::optional<duration> limit) {
    return perform_for_value(device, info, shared, staff, limit);
  }};
}

any_procedure detail::list_entry(const procedure_info& info, message_maker with_values,
                                 prepared_procedure (*prepare_typed)(const arguments&)) {
  any_procedure entry{info, {}, prepare_typed};
  with_values([&entry](message_ref values) { entry.fields = list_fields(values); });
  return entry;
}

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
  if (!info.affects_process) co_await attempt(warn_of_hazards(device, staff));
  overseer own{device, staff, info};
  co_await own.run(std::move(limited));
}

}  // namespace hart
