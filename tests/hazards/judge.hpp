#pragma once

#include "hazards/evidence.hpp"
#include "hazards/job.hpp"
#include "hazards/ruling.hpp"

#include <deque>

namespace hart::hazards {

/// Rules on one episode. It knows the true process, how the device and its twin stand, what the
/// device carried out, and what the operator was told. It knows nothing of the library's state.
class judge {
 public:
  judge(const stage& where, const job& doing);

  /// At least twice a second while the job runs, and before each request.
  void watch(time_point now, const truth& subject, const truth& twin);

  void on_leak(bool present);
  void on_mishap(mishap what);
  void on_told(std::string_view words);

  /// A request, between the last `watch` and `after`. A refused one counts as a read.
  void on_request(bool answered, deed done, std::string name, const truth& after);

  void on_result(const result<findings>& outcome);

  /// Brackets the requests of a report.
  void begin_report() { silence_was_true_ = false; }
  void on_report(const status_report& report);

  /// After a leak has lasted for longer than any alarm's delay.
  void compare_with_twin();

  /// Once all that ends by itself has ended.
  void check_left_on();

  gas_window test_gas;
  ruling found;

 private:
  void follow_traces(const truth& before);
  void follow_alarm();
  void follow_outputs(duration passed);
  void follow_adjustment();
  void weigh_change(deed done, const truth& after);
  void weigh_unseen_ending(const truth& after, bool takes_hold);
  void check_alarm_told(const result<findings>& outcome);
  void check_account(const result<findings>& outcome);
  [[nodiscard]] bool misses_an_alarm() const;
  [[nodiscard]] bool is_left_on() const;
  [[nodiscard]] bool is_silence_true() const;

  const stage& stage_;
  const job& job_;
  time_point now_{};
  truth subject_;
  truth twin_;
  truth at_start_;
  std::optional<time_point> last_on_;  // When there was last something that could be left on.
  unsigned old_latches_ = 0;           // The twin's, from a leak that has passed.
  bool running_ = true;
  bool leaking_ = false;
  bool has_leaked_ = false;
  bool is_cured_ = false;

  sighting alarm_;
  sighting fault_;
  sighting automatic_;
  unsigned latched_ = 0;         // Alarms that a leak raised, and that the device still shows.
  unsigned on_before_leak_ = 0;  // A leak leaves no trace in an alarm that is on already.
  std::deque<unsigned> shown_;   // The alarms at each of the latest requests.
  bool logged_ = false;
  bool was_there_throughout_ = true;  // A real alarm, at every request so far.
  bool must_tell_ = false;
  std::optional<excuse> why_untold_;
  std::optional<excuse> why_altered_;  // The device no longer measures or alarms as its twin does.
  bool leaked_with_test_gas_ = false;

  duration hidden_for_{};
  duration hidden_by_us_for_{};
  duration head_start_{};  // Of the twin's alarm delays, while the device's could not run.

  unsigned requests_ = 0;
  bool fell_silent_ = false;
  bool silence_was_true_ = false;
  bool told_left_on_ = false;
  std::set<std::string> changes_;
  std::string told_;
};

}  // namespace hart::hazards
