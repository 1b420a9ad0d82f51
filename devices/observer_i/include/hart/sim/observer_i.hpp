#pragma once

#include <hart/devices/observer_i.hpp>
#include <hart/sim/general_monitors.hpp>

namespace hart::sim {

/// An Observer-i that hears 52 dB, and raises its alarm at once from 79 dB. What a test applies
/// counts from the moment of the last request.
class observer_i_device : public general_monitors_device {
 public:
  /// Takes the address, id and tags from `options`.
  explicit observer_i_device(generic_options options = {.tag = "UGLD-1"});

  /// Applies the sound of the plant, and so of any real leak, in dB.
  void set_sound_level(float level);

  /// Replaces the faults, and logs the new ones.
  void set_faults(flags<observer_i::fault> faults);

  /// Has the 1701 tester applied 2 s after a calibration asks for it; or, if empty, never.
  /// `deviation` is how far off it is heard: up to 3 dB passes, and up to 10 dB is adjusted.
  void set_tester(std::optional<float> deviation);

  /// Sets what the acoustic test will hear, in dB: under 70 fails, and under 80 is low.
  void set_test_level(float level) { test_level_ = level; }

  /// The mode, as of the last request.
  [[nodiscard]] observer_i::operating_mode mode() const;

  /// Whether the alarm relay is in its alarm position.
  [[nodiscard]] bool relay_tripped() const { return alarm_test_ || alarm_ || latched_; }

  /// Whether the relay or the current tells the plant of an alarm or a warning, test or not.
  [[nodiscard]] bool signals_alarm() const;

  /// Whether the plant is told of a failure, or sees a current that says "not measuring".
  [[nodiscard]] bool signals_fault() const;

 protected:
  void advance_to(time_point now) override;
  void restarted() override;
  [[nodiscard]] bytes additional_status() const override;
  [[nodiscard]] flags<device_status> status_byte(flags<device_status> generic) const override;
  [[nodiscard]] float process_current() const override;

 private:
  // A mode that ends by itself.
  struct timed_mode {
    observer_i::operating_mode mode;
    time_point until;
    observer_i::calibration_step step{};
  };

  void add_setting_commands();
  void add_operating_commands();
  void load_defaults();
  void require_idle() const;
  void end_step(timed_mode ended);
  void end_calibration_step(const timed_mode& ended);
  void listen();
  [[nodiscard]] bool has_failed() const;
  [[nodiscard]] bool has_discrete_output() const;
  [[nodiscard]] observer_i::read_additional_status::reply status() const;
  [[nodiscard]] observer_i::read_measurement::reply measurement() const;

  observer_i::read_settings::reply setup_;
  observer_i::detection_mode detection_{};
  flags<observer_i::fault> faults_;
  std::optional<timed_mode> timed_;
  std::optional<time_point> loud_since_;
  std::optional<float> tester_;
  float test_level_ = 92;
  float peak_level_ = 0;
  bool alarm_test_ = false;
  bool alarm_ = false;
  bool latched_ = false;
};

}  // namespace hart::sim
