#include "model/plugins/interceptor.hpp"

namespace hart::detail {

task<> interceptor::around(task<> work) {
  stop_state& stop = co_await this_stop_state{};
  outer_ = std::exchange(stop.innermost, this);
  try {
    co_await work;
  } catch (...) {
    stop.innermost = outer_;
    throw;
  }
  stop.innermost = outer_;
}

task<reply> interceptor::send_through(const session& device, request sent, request_sender send) {
  const stop_state& stop = co_await this_stop_state{};
  auto sending = from(stop.innermost, device, std::move(sent), std::move(send));
  co_return co_await sending;
}

task<reply> interceptor::from(interceptor* first, const session& device, request sent,
                              request_sender send) {
  while (first != nullptr && &first->intercepted_ != &device) first = first->outer_;
  if (first == nullptr) return send(std::move(sent));
  return first->pass(std::move(sent),
                     [outer = first->outer_, &device, send = std::move(send)](request passed) {
                       return from(outer, device, std::move(passed), send);
                     });
}

}  // namespace hart::detail
