#pragma once

#include <hart/model/session.hpp>

namespace hart::detail {

/// Puts a request on its link.
using request_sender = std::function<task<reply>(request)>;

/// Stands between a task and one device, and sees each request that the task sends to it. Other
/// tasks that use the same session pass it by.
class interceptor {
 public:
  interceptor(const interceptor&) = delete;
  interceptor& operator=(const interceptor&) = delete;
  virtual ~interceptor() = default;

  /// Runs `work` with this interceptor inside any that the task has already.
  task<> around(task<> work);

  /// The innermost interceptor of this class that `stop`'s task has for `device`, or null.
  template <class Wanted>
  static Wanted* find(const stop_state& stop, const session& device) {
    for (interceptor* each = stop.innermost; each != nullptr; each = each->outer_) {
      auto* const found = dynamic_cast<Wanted*>(each);
      if (found != nullptr && &each->intercepted_ == &device) return found;
    }
    return nullptr;
  }

  /// How a session sends: through the running task's interceptors, and then by `send`.
  static task<reply> send_through(const session& device, request sent, request_sender send);

 protected:
  explicit interceptor(const session& device) : intercepted_{device} {}

  /// Deals with one request, usually by passing it to `onward`.
  virtual task<reply> pass(request sent, request_sender onward) = 0;

 private:
  static task<reply> from(interceptor* first, const session& device, request sent,
                          request_sender send);

  const session& intercepted_;
  interceptor* outer_ = nullptr;
};

}  // namespace hart::detail
