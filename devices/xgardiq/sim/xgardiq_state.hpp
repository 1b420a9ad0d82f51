#pragma once

#include <hart/sim/xgardiq.hpp>

namespace hart::sim::detail {

/// The sensor, alarms and timed operations of a simulated XgardIQ, apart from any request.
struct xgardiq_state {
  enum class job : std::uint8_t { none, zero, calibration, bump };

  struct alarm_channel {
    xgardiq::alarm_settings settings;
    bool condition = false;  ///< After the delays.
    bool latched = false;
    std::optional<time_point> changing_since{};
  };

  explicit xgardiq_state(xgardiq_sensor fitted);

  /// Lets time pass. `test_level` stands in for the gas during command 151.
  void run_until(time_point moment, std::optional<float> test_level);

  /// Begins an operation, or gives the code with which it fails at once.
  std::uint8_t start_adjustment(job kind, float level);
  std::uint8_t start_bump(const xgardiq::control_bump_test& asked);
  void end_job(std::uint8_t code);

  [[nodiscard]] float reading() const;
  [[nodiscard]] float suppressed_reading() const;
  [[nodiscard]] float factor_of(xgardiq::gas_choice gas) const;
  [[nodiscard]] float test_gas_for(xgardiq::gas_choice gas) const;
  [[nodiscard]] bool inhibited() const { return running == job::bump || now < inhibit_until; }
  [[nodiscard]] bool warming_up() const { return now < warm_until; }
  [[nodiscard]] bool saver_active() const;
  [[nodiscard]] std::uint8_t code_of(job kind) const;
  [[nodiscard]] xgardiq::operation_progress progress_of(job kind) const;
  [[nodiscard]] xgardiq::control_bump_test::reply bump_progress() const;
  void call_technician(xgardiq::gas_choice gas);

  xgardiq::read_sensor::reply sensor;
  xgardiq::read_gases::reply gases;
  xgardiq::read_hardware::reply hardware;
  xgardiq::read_due_dates::reply due;
  xgardiq::read_full_status::reply raised;
  xgardiq::write_password protection;
  xgardiq::write_output_levels levels;
  xgardiq::write_bump_settings bump_settings;
  xgardiq::suppression suppression = xgardiq::suppression::light;
  text id_string;
  std::array<alarm_channel, 2> alarms;

  float clean_air = 0;
  float applied = 0;
  float cell_offset = 0;
  float cell_gain = 1;
  float sensed = 0;  ///< The cell's signal, which lags the gas.
  float zero_point = 0;
  float gain = 1;

  date today{};
  time_point now{};
  bool awake = false;
  time_point last_message{};
  time_point warm_until{};
  time_point inhibit_until{};
  time_point fixed_until{};
  time_point saver_off_until{};
  bool testing_alarms = false;
  bool reset_pending = false;
  bool tripped = false;
  bool saver_occurred = false;
  xgardiq::relay_pattern relays{};
  xgardiq::gas_choice calibration_gas{};

  job running = job::none;
  time_point phase_end{};
  std::array<std::uint8_t, 4> last_codes{};  ///< By `job`.
  std::optional<std::uint8_t> forced_code;
  float calibration_level = 0;
  xgardiq::control_bump_test bump;
  xgardiq::bump_state bump_phase{};
  std::uint8_t bump_verdict = 0;

  bool technician = false;
  std::optional<std::pair<time_point, float>> gas_on_its_way;

 private:
  [[nodiscard]] std::uint8_t obstacle() const;
  [[nodiscard]] float share_of_alarm_1() const;
  void watch(alarm_channel& alarm, float level) const;
  std::uint8_t take_zero();
  std::uint8_t take_span();
  void step_bump();
  void purge(std::uint8_t verdict);
};

}  // namespace hart::sim::detail
