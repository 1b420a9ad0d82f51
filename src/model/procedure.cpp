#include <hart/model/session.hpp>

namespace hart {
namespace {

error nobody_to_ask(std::string_view step) {
  return error{
      errc::invalid_value,
      fmt::format("this step needs someone at a terminal, or a value given up front: {}", step)};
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

task<> detail::supervise(session& device, procedure_info info, std::optional<duration> limit,
                         task<> work) {
  device.require_model(info.model, info.name);
  const duration allowed = limit.value_or(info.time_limit);
  const time_point start = device.clock().now();
  const result<void> outcome =
      co_await attempt(with_time_limit(device.clock(), allowed, std::move(work)));
  if (outcome.error().code() == errc::timed_out && device.clock().now() - start >= allowed) {
    throw error{errc::procedure_failed,
                fmt::format("{} did not finish within {:g} s, and was stopped", info.name,
                            std::chrono::duration<double>{allowed}.count())};
  }
  outcome.value();
}

}  // namespace hart
