#pragma once

#include <hart/model/health.hpp>

// What a plugin tells the guard of `<hart/model/guard.hpp>` about its device.
namespace hart {

/// An output that does not follow the process, whoever holds it.
struct held_output {
  /// The name that a loop current has while it is fixed for a test.
  static constexpr const char* test_current = "test_current";

  std::string name;         ///< snake_case. The guard knows its own holds by it.
  std::string description;  ///< A clause, as in "the relays are under test".
  /// A test or calibration keeps other procedures from starting. A mere inhibit does not.
  bool is_test = true;
};

/// A gas reading beside the thresholds of one alarm, as read from the device.
struct alarm_gauge {
  std::string alarm;  ///< The name that the alarm has in `safety_state::alarms`.
  float level = no_value;
  std::string unit;
  float on = no_value;   ///< The alarm comes on here.
  float off = no_value;  ///< It goes off here; the same as `on` without hysteresis.
  bool falling = false;  ///< The danger lies below the thresholds, as with oxygen.
};

/// What one look at a device shows.
struct safety_state {
  /// The alarms that the device signals, without any that a test mode merely simulates.
  std::vector<process_alarm> alarms;
  /// Alarms whose cause the device says has gone, and which only a latch keeps on.
  std::vector<process_alarm> latched;
  /// A gauge that has reached its threshold counts as an alarm, whatever the device's delays.
  std::vector<alarm_gauge> gauges;
  /// How many gas or flame alarms the device has logged, so that one between two looks is noticed.
  std::optional<std::uint32_t> alarms_logged;
  /// Why a gas or flame alarm could be on without being listed; empty if it could not.
  std::string alarms_unknown;
  /// The faults and states, other than `held`, in which the detector cannot see.
  std::vector<condition> blind;
  std::vector<held_output> held;
  /// What the user should know first, such as that a controller is in automatic. Whole sentences.
  std::vector<std::string> cautions;
  bool controller_in_automatic = false;  ///< A controller acts on this device's measurement.
  bool is_detector = true;               ///< False if the device can never signal gas or flame.

  /// Whether `held` has an output of this name.
  [[nodiscard]] bool holds(std::string_view name) const noexcept;

  /// A sentence for each alarm, for a controller in automatic, and for each caution.
  [[nodiscard]] std::vector<std::string> warnings() const;
};

}  // namespace hart
