#pragma once

#include <hart/devices/excalibur_7000/standard_forms.hpp>
#include <hart/sim/generic_device.hpp>

namespace hart::sim {

/// An Excalibur 7000 on an upright tank of 1 m radius and 4 m height, filled to 1.5 m. It works out
/// volume or flow, runs its PID controller and its alarms, and has 21 strapping points.
/// Its variables follow from `set_level`, so `set_variable` has no lasting effect.
class excalibur_7000_device : public generic_device {
 public:
  /// The set-up that it has by default, to be changed and passed to the constructor.
  static generic_options default_options();

  /// A device that is set up as `options` says.
  /// Errors: as `generic_device`; also if `options` lacks one of the five variables.
  explicit excalibur_7000_device(generic_options options = default_options());
  ~excalibur_7000_device() override;

  /// Sets the true level, in metres.
  void set_level(float metres);

  /// Makes the probe sense `gain` times the level plus `offset` metres, for a trim to correct.
  void set_probe_error(float offset, float gain);

  /// Raises or clears a fault. A good pair of trims clears a calibration failure too.
  void set_fault(excalibur_7000::fault raised, bool on = true);

  /// Makes command 146 need its 14-byte form, which starts with the vessel type.
  void need_long_vessel_dimensions(bool needed);

  /// Fills the table anew. Its points lie at equal steps from no level to the maximum level.
  /// Errors: throws `errc::invalid_value` unless there are 2 to 256.
  void set_strapping_table(std::vector<float> values);

  /// The value at each point, as set here or written by command 155.
  [[nodiscard]] const std::vector<float>& strapping_table() const;

  /// Runs the controller and the alarms up to `moment` without a request. A variable's own damping
  /// follows only at the next request.
  void advance(time_point moment) { advance_to(moment); }

  /// The alarms that have tripped, after their delays.
  [[nodiscard]] flags<excalibur_7000::tripped_alarm> tripped_alarms() const;

  /// Whether an alarm that drives the relay with this number has tripped.
  [[nodiscard]] bool relay_tripped(std::uint8_t relay) const;

  /// Whether a fault is on, which drives the current to 21 mA unless it is fixed or parked.
  [[nodiscard]] bool signals_fault() const;

  /// The controller's output in percent; empty while it is off. `loop_current` gives what the plant
  /// gets of it.
  [[nodiscard]] std::optional<float> controller_output() const;

 protected:
  void advance_to(time_point moment) override;
  void restarted() override;
  [[nodiscard]] bytes additional_status() const override;
  [[nodiscard]] flags<device_status> status_byte(flags<device_status> generic) const override;
  [[nodiscard]] float process_current() const override;

 private:
  struct state;

  void add_standard_forms();
  void add_measurement_commands();
  void add_control_commands();
  void add_geometry_commands();
  void add_alarm_commands();

  std::unique_ptr<state> held_;
};

}  // namespace hart::sim
