#include <hart/transport/detail/blocking_runner.hpp>

namespace hart::detail {

bool blocking_runner::run_until(const std::function<bool()>& ended) {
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
  const bool by_itself = ended();
  // The second interrupt ends a clean-up's wait.
  for (int interrupts = 0; interrupts < 2 && !ended(); ++interrupts) {
    (*interrupt_running_)();
    run_to_end();
  }
  *interrupt_running_ = nullptr;
  if (first_thrown) std::rethrow_exception(first_thrown);
  return by_itself;
}

}  // namespace hart::detail
