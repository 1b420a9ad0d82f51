#pragma once

#include <hart/model/attendant.hpp>

#include "cli/terminal.hpp"

namespace hart::cli {

/// Shows a procedure's progress on standard error, and asks whoever is at the terminal.
class terminal_attendant final : public attendant {
 public:
  /// `on_closed` is called once, if standard error can no longer be written.
  terminal_attendant(scheduler& clock, bool animate, std::function<void()> on_closed);

  [[nodiscard]] bool present() const override;
  void report(const progress& step) noexcept override;
  task<> perform(std::string instruction) override;
  task<float> measure(std::string question, std::string unit) override;
  std::optional<password> key() override;

 private:
  task<std::string> next_answer(std::string question);

  scheduler& clock_;
  progress_bar bar_;
  std::function<void()> on_closed_;
  std::optional<time_point> last_transient_;
  bool asking_ = false;
};

}  // namespace hart::cli
