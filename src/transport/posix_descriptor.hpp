#pragma once

#include <hart/model/scheduler.hpp>

#include <unistd.h>

#include <functional>
#include <memory>
#include <string>
#include <system_error>
#include <utility>

namespace hart::detail {

/// Owns a file descriptor, or the -1 of a call that failed.
class descriptor {
 public:
  explicit descriptor(int number = -1) noexcept : number_{number} {}
  descriptor(descriptor&& other) noexcept : number_{std::exchange(other.number_, -1)} {}
  descriptor& operator=(descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  [[nodiscard]] int get() const noexcept { return number_; }
  explicit operator bool() const noexcept { return number_ >= 0; }

 private:
  int number_;
};

/// Calls a function whenever a descriptor can be read or has hung up.
class read_watch {
 public:
  /// May be called from inside that function.
  virtual ~read_watch() = default;

  /// Watches `watched` in place of any other. It must stay open until `stop` or destruction.
  virtual void start(const descriptor& watched, std::function<void()> on_readable) = 0;

  /// After this the function is not called, and no work is left waiting on the loop.
  virtual void stop() noexcept = 0;
};

/// Errors: throws `errc::invalid_link` if `loop` runs on virtual time.
std::unique_ptr<read_watch> make_read_watch(scheduler& loop);

/// The system's words for a value of `errno`.
inline std::string system_message(int number) { return std::generic_category().message(number); }

}  // namespace hart::detail
