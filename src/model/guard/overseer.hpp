#pragma once

#include "model/guard/hold_stack.hpp"
#include "model/guard/sent_changes.hpp"
#include "model/plugins/interceptor.hpp"
#include "model/tasks/side_work.hpp"

#include <set>

namespace hart::detail {

/// The one `guard`. It stands between the steps and the device, so that it can look before each
/// change, and it watches from a task of its own while the steps wait.
class overseer final : public guard, public interceptor {
 public:
  overseer(session& device, attendant& staff, procedure_info info);

  /// Runs the steps, and winds up after them. Errors: see `perform`.
  task<> run(task<> steps);

  /// Whether it is watchful enough for a procedure that runs as one of its steps.
  [[nodiscard]] bool covers(const procedure_info& step) const {
    return info_.affects_process || !step.affects_process;
  }

  /// Looks, unless it has just done so, and fails if the steps must not go on.
  task<> clear_to_act();

  /// For a change of settings, only some of whose writes could hide an alarm: whether an alarm or a
  /// blind detector stops the writes that follow. Otherwise they draw a warning.
  void be_strict(bool strict) { strict_ = strict; }

  /// Whether it has stopped the steps, or refused to let them begin.
  [[nodiscard]] bool has_stopped() const { return stopped_.has_value(); }

  [[nodiscard]] session& device() const noexcept override { return device_; }
  [[nodiscard]] attendant& staff() const noexcept override { return staff_; }
  [[nodiscard]] const safety_state& state() const noexcept override { return eyes_.state(); }
  [[nodiscard]] bool saw_alarm() const noexcept override { return !alarms_.empty(); }
  [[nodiscard]] bool acknowledged() const noexcept override { return acknowledged_; }
  void if_it_fails(std::string sentence) override { advice_ = std::move(sentence); }
  task<> look() override;
  task<> take(hold wanted) override;
  task<> release(std::string title) override;
  task<> ask_for(test_gas wanted) override;
  task<> clear_test_gas() override;

 private:
  // overseer.cpp: while the steps run.
  task<reply> pass(request sent, request_sender onward) override;
  void start_watching();
  task<> watch();
  [[nodiscard]] time_point next_chore() const;
  task<> do_chore();
  task<> look_and_renew();
  void judge(std::vector<process_alarm> real);
  void warn(const std::vector<std::string>& sentences);
  void stop(error reason);
  void stop_as(std::string_view why);
  task<> throw_if_stopped() const;

  // winding_up.cpp: ending the gas and the holds.
  task<> wind_up(result<void> worked);
  task<> settle();
  task<> await_clearance();
  task<bool> is_done_with_latches(time_point& next_acknowledgement);
  task<bool> acknowledge();
  task<> end_hold(hold_stack::entry& held);
  task<> release_latches(const hold& cause);
  [[nodiscard]] bool is_urgent() const { return saw_alarm() || blinded_; }

  // verdict.cpp: the error.
  [[nodiscard]] result<void> verdict(const result<void>& worked) const;
  [[nodiscard]] std::string left_on_after(const result<void>& worked) const;
  [[nodiscard]] error cause_of(const result<void>& worked) const;
  [[nodiscard]] std::string alarm_in_words(bool finished) const;
  [[nodiscard]] std::string account() const;

  session& device_;
  attendant& staff_;
  procedure_info info_;
  lookout eyes_;
  hold_stack holds_;
  sent_changes sent_;
  std::optional<side_work> watcher_;
  stop_state* steps_ = nullptr;  // While they run.

  std::optional<test_gas> gas_;
  std::optional<time_point> gas_deadline_;
  std::string_view why_gas_is_real_;  // Set if it was not seen to clear.

  std::vector<process_alarm> alarms_;
  std::optional<error> stopped_;
  std::set<std::string> warned_;
  std::string advice_;
  std::string latch_left_;
  unsigned changes_begun_ = 0;
  bool strict_;
  bool steps_were_cleaning_up_ = false;
  bool changed_strictly_ = false;
  bool unlocking_ = false;  // Or taking another hold that holds no output.
  bool acted_ = false;      // The steps have sent a change other than for such a hold.
  bool about_to_renew_ = false;
  bool blinded_ = false;
  bool acknowledged_ = false;
};

}  // namespace hart::detail
