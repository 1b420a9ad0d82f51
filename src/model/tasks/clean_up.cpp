#include <hart/model/clean_up.hpp>

#include "model/tasks/side_work.hpp"

namespace hart {
namespace {

task<> as_part_of(const detail::stop_state& owner, task<> work) {
  detail::stop_state& stop = co_await detail::this_stop_state{};
  stop.cleaning_up = owner.cleaning_up;
  stop.innermost = owner.innermost;
  co_await work;
}

task<> do_chores(scheduler& clock, detail::side_work& beside, duration interval,
                 const std::function<task<>()>& chore) {
  for (;;) {
    co_await beside.wait_until(clock.now() + interval);
    if (beside.outcome) co_return;
    co_await chore();
  }
}

}  // namespace

task<> detail::run_switching_on(bool& may_be_on, untyped_task request) {
  co_await throw_if_interrupted();
  const bool before = std::exchange(may_be_on, true);
  try {
    co_await request;
  } catch (const error& failure) {
    if (failure.kind() == error_kind::bad_input || failure.code() == errc::refused) {
      may_be_on = before;
    }
    throw;
  }
}

task<> with_clean_up(task<> work, task<> clean_up, std::string left_on) {
  const result<void> worked = co_await detail::attempt_anything(std::move(work));
  const result<void> cleaned = co_await detail::as_clean_up(std::move(clean_up));
  if (cleaned.has_value()) {
    worked.value();
    co_return;
  }
  std::string message = cleaned.error().code() == errc::not_restored
                            ? to_string(cleaned.error())
                            : fmt::format("{} ({})", left_on, cleaned.error());
  if (worked.has_error()) message += fmt::format("; before that: {}", worked.error());
  const bool unknown = worked.error().code() == errc::outcome_unknown;
  throw error{unknown ? errc::outcome_unknown : errc::not_restored, std::move(message)};
}

task<> with_chore(scheduler& clock, task<> work, duration interval, std::function<task<>()> chore) {
  co_await throw_if_interrupted();
  const detail::stop_state& stop = co_await detail::this_stop_state{};
  detail::side_work beside{clock, as_part_of(stop, std::move(work))};
  const result<void> chores =
      co_await detail::attempt_anything(do_chores(clock, beside, interval, chore));
  if (!beside.outcome) co_await beside.stop();
  // What the work left on, or left unknown, matters more than why it was stopped.
  const errc ended = beside.outcome->error().code();
  if (ended != errc::not_restored && ended != errc::outcome_unknown) chores.value();
  beside.outcome->value();
}

}  // namespace hart
