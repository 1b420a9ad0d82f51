#pragma once

#include <hart/model/safety.hpp>
#include <hart/model/scheduler.hpp>

#include <map>
#include <span>

namespace hart::detail {

/// The gas and flame alarms in a look: signalled, latched, or reached by a gauge.
std::vector<process_alarm> hazards_in(const safety_state& seen);

/// Whether alarms are on although their gauges are all clear, as during an alarm's off delay.
bool alarms_lag_behind(const safety_state& seen);

/// Tells real alarms from those that a test has caused, look by look. It does no I/O.
class alarm_judge {
 public:
  /// Test gas of this level, or of any if it is NaN, may arrive from now on.
  void expect_gas(const safety_state& before, float level);

  /// The gas has been taken away, so an alarm that goes and returns is real.
  void expect_clearing() { clearing_ = true; }

  /// Every alarm is real again.
  void expect_no_gas();

  /// Whether a latch without a present cause is put down to a test mode.
  void excuse_latches(bool excused) { latches_excused_ = excused; }

  /// Names the faults that the procedure cures. One that is still on must not keep gas from
  /// clearing.
  void overlook(std::span<const std::string_view> cures) { cures_ = cures; }

  /// Takes in the next look, and gives its real alarms.
  std::vector<process_alarm> real_alarms(const safety_state& seen, time_point now);

  [[nodiscard]] bool expects_gas() const { return gas_.has_value(); }

  /// Whether the test gas has raised an alarm, and the reading has since come clear of them all.
  [[nodiscard]] bool has_gas_gone() const;

  /// Whether several looks in a row have shown no cause for an alarm, nor one on its way.
  [[nodiscard]] bool is_calm() const;

 private:
  // The readings that the test gas can bring about.
  struct reach {
    float least;
    float most;
  };
  // An alarm can outlast its cause, by a latch or a delay, until it is `cleared`.
  enum class course { raised, gone, cleared };

  [[nodiscard]] bool is_from_gas(const std::string& alarm, const safety_state& seen) const;
  [[nodiscard]] bool is_blind(const safety_state& seen) const;
  void follow_causes(const safety_state& seen);
  void follow_calm(const safety_state& seen, time_point now);

  std::span<const std::string_view> cures_;
  std::optional<reach> gas_;
  bool gas_was_covered_ = false;  // An output was held when the gas was asked for.
  bool clearing_ = false;
  bool latches_excused_ = false;
  std::map<std::string, course> causes_;
  std::optional<std::uint32_t> logged_;
  unsigned calm_looks_ = 0;
  float last_margin_ = no_value;
  time_point last_look_{};
};

}  // namespace hart::detail
