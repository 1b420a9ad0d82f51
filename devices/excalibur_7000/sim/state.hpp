#pragma once

#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "excalibur_7000/sim/geometry.hpp"

namespace hart::sim {

/// What the device holds beyond a generic one, and how its values follow from the level.
struct excalibur_7000_device::state {
  using variable_id = excalibur_7000::variable;

  /// In metres: what the probe sensed, and the level that this was said to be.
  struct trim_point {
    float sensed;
    float level;
  };

  struct alarm {
    excalibur_7000::read_alarm::reply settings;
    bool tripped = false;
    duration pending{};  ///< For how long it has been due to change.
  };

  explicit state(excalibur_7000_device& owner);

  /// Brings every variable and alarm up to date.
  void run_for(duration elapsed);

  [[nodiscard]] process_variable& at(variable_id code) const;
  [[nodiscard]] float sensed() const { return true_level * probe_gain + probe_offset; }
  [[nodiscard]] float maximum_level() const;  ///< In metres.

  /// Refuses with code 12 unless the units measure the same thing.
  static float converted(float amount, unit from, unit to);

  /// Refuses an amount outside 0 to `highest`.
  static float within(float amount, float highest);

  /// While the points are too close together, the last good pair stays in use and a fault is set.
  void trim(trim_point& point, quantity level);

  excalibur_7000_device& device;
  std::optional<time_point> last_run;

  float true_level = 1.5F;
  float probe_offset = 0;
  float probe_gain = 1;
  trim_point low{0, 0};
  trim_point high{4, 4};
  std::pair<trim_point, trim_point> in_use{low, high};
  float damped_level = true_level;
  flags<excalibur_7000::fault> faults;

  excalibur_7000::write_measurement_mode measuring{
      excalibur_7000::measurement_mode::level_and_volume};
  excalibur_7000::write_display_setup display{0, 4, 0, 1};

  excalibur_7000::read_vessel::reply vessel{{}, unit::metres, 1, 4, 0};  ///< Always in metres.
  bool needs_long_dimensions = false;
  detail::open_channel channel;
  std::vector<float> strapping;

  excalibur_7000::read_pid::reply pid{.output = 0, .gain = 1, .reset = 0, .rate = 0};
  variable_id controlled = variable_id::level;
  quantity setpoint{unit::metres, 2};
  float bias = 0;  ///< The integral part of the output.
  std::optional<float> last_deviation;

  std::array<alarm, 8> alarms;

 private:
  void measure(float_seconds elapsed);
  void control(float_seconds elapsed);
  void watch(alarm& watching, duration elapsed) const;
};

}  // namespace hart::sim
