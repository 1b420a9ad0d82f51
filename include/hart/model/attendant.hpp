#pragma once

#include <hart/model/task.hpp>
#include <hart/model/text.hpp>

namespace hart {

/// What a procedure is doing.
struct progress {
  std::string message;
  std::optional<double> fraction{};  ///< From 0 to 1, if it can be told.
  /// A passing state, such as a reading, that the next report replaces. Otherwise a step.
  bool transient = false;
};

/// Whoever stands by while a procedure runs. As it is, it stands for nobody: derive from it to
/// show progress or to ask someone. It is called on the link's scheduler, and must not block that,
/// since a procedure may have an inhibit to renew meanwhile: await with `wait_for` instead.
class attendant {
 public:
  attendant() = default;

  /// Nobody, but with the password of a device that may be locked.
  explicit attendant(const password& key) : key_{key} {}
  virtual ~attendant() = default;

  /// Whether `perform` and `measure` can be answered.
  [[nodiscard]] virtual bool present() const { return false; }

  /// Learns what the procedure is doing. By default that is dropped.
  virtual void report(const progress& /*step*/) noexcept {}

  /// Ends once a physical step, such as applying gas, has been done.
  /// Errors: `errc::cancelled`; `errc::invalid_value` if nobody is present.
  virtual task<> perform(std::string instruction);

  /// A finite number that someone reads off a meter or a gauge. Errors: as `perform`.
  virtual task<float> measure(std::string question, std::string unit);

  /// Asked only if the device turns out to be locked.
  virtual std::optional<password> key() { return key_; }

 private:
  std::optional<password> key_;
};

/// The message.
inline std::string to_string(const progress& step) { return printable(step.message); }

}  // namespace hart

template <>
struct fmt::formatter<hart::progress> : hart::detail::to_string_formatter<hart::progress> {};
