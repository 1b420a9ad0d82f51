#include <hart/transport/detail/blocking_runner.hpp>

namespace hart::detail {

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
