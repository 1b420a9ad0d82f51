#include <hart/transport/detail/blocking_runner.hpp>

namespace hart::detail {
namespace {

task<> await_shared(std::shared_ptr<untyped_task> work) {
  untyped_task& awaited = *work;
  co_await awaited;
}

}  // namespace

blocking_runner::blocking_runner(std::shared_ptr<event_loop> loop)
    : loop_{std::move(loop)}, interrupt_running_{std::make_shared<canceller>()} {}

void blocking_runner::run_while(const std::function<bool()>& unfinished) {
  while (!*interrupt_running_ && unfinished() && loop_->run_one()) {
  }
}

void blocking_runner::interrupt() {
  loop_->post([running = interrupt_running_] {
    if (*running) (*running)();
  });
}

blocking_runner::finished blocking_runner::finish(untyped_task work) {
  if (*interrupt_running_) {
    return {nullptr, error{errc::invalid_value, "a blocking call was made from inside another"}};
  }
  // Shared, because a task that cannot be wound up outlives this call.
  auto running = std::make_shared<untyped_task>(std::move(work));
  const auto outcome = std::make_shared<std::optional<result<void>>>();
  *interrupt_running_ = spawn(
      await_shared(running), [outcome](result<void> ended) { outcome->emplace(std::move(ended)); });
  const auto [early, thrown] = run_until([&outcome] { return outcome->has_value(); });
  const errc code = *outcome ? (*outcome)->error().code() : errc::cancelled;
  // What may still be on matters more than why the task was stopped.
  if (thrown && code != errc::not_restored && code != errc::outcome_unknown) {
    std::rethrow_exception(thrown);
  }
  if (early && code == errc::cancelled) {
    return {nullptr, error{errc::timed_out, "nothing more can happen on this clock"}};
  }
  if ((*outcome)->has_error()) return {nullptr, (*outcome)->error()};
  return {std::move(running), {}};
}

blocking_runner::ending blocking_runner::run_until(const std::function<bool()>& ended) {
  std::exception_ptr first_thrown;
  const auto run_to_end = [&] {
    try {
      while (!ended() && loop_->run_one()) {
      }
    } catch (...) {
      if (!first_thrown) first_thrown = std::current_exception();
    }
  };
  run_to_end();
  const bool early = !ended();
  // The second interrupt ends a clean-up's wait.
  for (int interrupts = 0; interrupts < 2 && !ended(); ++interrupts) {
    (*interrupt_running_)();
    run_to_end();
  }
  *interrupt_running_ = nullptr;
  return {early, first_thrown};
}

}  // namespace hart::detail
