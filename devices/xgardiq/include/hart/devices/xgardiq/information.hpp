#pragma once

#include <hart/devices/xgardiq/codes.hpp>

// What a detector tells of itself and its sensor. Gas levels are in the sensor's units.
namespace hart::xgardiq {

/// Whether the sensitivity can be believed. A calibration that fails for its gain leaves it
/// unknown.
enum class sensitivity_quality : std::uint8_t { unknown_low, unknown_high, ok };
BOOST_DESCRIBE_ENUM(sensitivity_quality, unknown_low, unknown_high, ok)

/// How the sensor works.
enum class sensor_technology : std::uint8_t {
  none,
  toxic,
  oxygen,
  biased_toxic,
  pellistor,
  infrared,
  mos,
  pid,
  irmax,
};
BOOST_DESCRIBE_ENUM(sensor_technology, none, toxic, oxygen, biased_toxic, pellistor, infrared, mos,
                    pid, irmax)

/// Command 131.
struct read_sensor {
  static constexpr command_info info = detail::own(131, "read_sensor", effect::read,
                                                   "Reads the sensor's gas, range and sensitivity");

  struct reply {
    float calibration_level{};  ///< The default.
    float range{};
    text gas{};
    text unit{};
    float sensitivity{};  ///< In percent of the new sensor's, as of the last good calibration.
    sensitivity_quality quality{};

    void describe(fields& field) {
      field("calibration_level", calibration_level);
      field("range", range);
      field("gas", gas, {.size = 16});
      field("unit", unit, {.size = 16});
      field("sensitivity", sensitivity, {.unit = "%"});
      field("quality", quality);
    }
  };
};

/// Command 132.
struct read_serial_numbers {
  static constexpr command_info info = detail::own(132, "read_serial_numbers", effect::read,
                                                   "Reads the transmitter's and sensor's serials");

  struct reply {
    text transmitter{};
    text sensor{};  ///< Empty if none is fitted.

    void describe(fields& field) {
      field("transmitter", transmitter, {.size = 16});
      field("sensor", sensor, {.size = 16});
    }
  };
};

/// Command 133.
struct read_software_versions {
  static constexpr command_info info =
      detail::own(133, "read_software_versions", effect::read, "Reads the software versions");

  struct reply {
    text transmitter{};
    text sensor{};
    text display{};

    void describe(fields& field) {
      field("transmitter", transmitter, {.size = 16});
      field("sensor", sensor, {.size = 16});
      field("display", display, {.size = 16});
    }
  };
};

/// Another gas that the sensor can be calibrated with. All zeros if it is not defined.
struct cross_gas {
  float level{};  ///< What a calibration with it expects.
  text name{};
  text unit{};
  float factor{};

  void describe(fields& field) {
    field("level", level);
    field("name", name, {.size = 16});
    field("unit", unit, {.size = 16});
    field("factor", factor);
  }
};

/// Command 140.
struct read_gases {
  static constexpr command_info info =
      detail::own(140, "read_gases", effect::read, "Reads the target gas and the cross gases");

  struct reply {
    text name{};
    text unit{};
    std::uint16_t cross_gas_count{};
    cross_gas cross_1{};
    cross_gas cross_2{};

    void describe(fields& field) {
      field("name", name, {.size = 16});
      field("unit", unit, {.size = 16});
      field("cross_gas_count", cross_gas_count);
      field("cross_1", cross_1);
      field("cross_2", cross_2);
    }
  };
};

/// Command 143.
struct read_hardware {
  static constexpr command_info info = detail::own(
      143, "read_hardware", effect::read, "Reads the kind of sensor and the fitted modules");

  struct reply {
    sensor_technology technology{};
    bool measures_co2{};
    bool relays_fitted{};
    bool fieldbus_fitted{};

    void describe(fields& field) {
      field("technology", technology);
      field("measures_co2", measures_co2);
      field("relays_fitted", relays_fitted);
      field("fieldbus_fitted", fieldbus_fitted);
    }
  };
};

/// Command 154.
struct read_due_dates {
  static constexpr command_info info = detail::own(
      154, "read_due_dates", effect::read, "Reads when the next bump test and calibration are due");

  /// Each falls due at midnight on its day.
  struct reply {
    date bump_test{};
    date calibration{};

    void describe(fields& field) {
      field("bump_test", bump_test);
      field("calibration", calibration);
    }
  };
};

}  // namespace hart::xgardiq
