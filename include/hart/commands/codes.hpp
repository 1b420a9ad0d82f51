#pragma once

#include <hart/model/codec.hpp>
#include <hart/model/reading.hpp>

namespace hart {

/// What kind of quantity a device variable is.
enum class classification : std::uint8_t {
  not_classified = 0,
  temperature = 64,
  pressure = 65,
  volumetric_flow = 66,
  velocity = 67,
  volume = 68,
  length = 69,
  time = 70,
  mass = 71,
  mass_flow = 72,
  density = 73,
  viscosity = 74,
  angular_velocity = 75,
  area = 76,
  energy_or_work = 77,
  force = 78,
  power = 79,
  frequency = 80,
  analytical = 81,
  capacitance = 82,
  voltage = 83,
  current = 84,
  resistance = 85,
  angle = 86,
  conductance = 87,
  volume_per_volume = 88,
  volume_per_mass = 89,
  concentration = 90,
  acceleration = 96,
  turbidity = 97,
  temperature_difference = 98,
  volumetric_gas_flow_per_second = 99,
  volumetric_gas_flow_per_minute = 100,
  volumetric_gas_flow_per_hour = 101,
  volumetric_gas_flow_per_day = 102,
  volumetric_liquid_flow_per_second = 103,
  volumetric_liquid_flow_per_minute = 104,
  volumetric_liquid_flow_per_hour = 105,
  volumetric_liquid_flow_per_day = 106,
  thermal_expansion = 107,
  volumetric_energy_density = 108,
  mass_energy_density = 109,
  torque = 110,
  miscellaneous = 111,
  torsional_stiffness = 112,
  linear_stiffness = 113,
  not_used = 250,
};
BOOST_DESCRIBE_ENUM(classification, not_classified, temperature, pressure, volumetric_flow,
                    velocity, volume, length, time, mass, mass_flow, density, viscosity,
                    angular_velocity, area, energy_or_work, force, power, frequency, analytical,
                    capacitance, voltage, current, resistance, angle, conductance,
                    volume_per_volume, volume_per_mass, concentration, acceleration, turbidity,
                    temperature_difference, volumetric_gas_flow_per_second,
                    volumetric_gas_flow_per_minute, volumetric_gas_flow_per_hour,
                    volumetric_gas_flow_per_day, volumetric_liquid_flow_per_second,
                    volumetric_liquid_flow_per_minute, volumetric_liquid_flow_per_hour,
                    volumetric_liquid_flow_per_day, thermal_expansion, volumetric_energy_density,
                    mass_energy_density, torque, miscellaneous, torsional_stiffness,
                    linear_stiffness, not_used)

/// The bits of the second status byte of every reply.
enum class device_status : std::uint8_t {
  primary_variable_out_of_limits = 0x01,
  other_variable_out_of_limits = 0x02,
  loop_current_saturated = 0x04,
  loop_current_fixed = 0x08,
  more_status_available = 0x10,
  cold_start = 0x20,
  configuration_changed = 0x40,
  malfunction = 0x80,
};
BOOST_DESCRIBE_ENUM(device_status, primary_variable_out_of_limits, other_variable_out_of_limits,
                    loop_current_saturated, loop_current_fixed, more_status_available, cold_start,
                    configuration_changed, malfunction)

/// The bits of the extended device status, from HART 6.
enum class extended_status : std::uint8_t {
  maintenance_required = 0x01,
  variable_alert = 0x02,
  power_critically_low = 0x04,
  failure = 0x08,
  out_of_specification = 0x10,
  function_check = 0x20,
};
BOOST_DESCRIBE_ENUM(extended_status, maintenance_required, variable_alert, power_critically_low,
                    failure, out_of_specification, function_check)

/// Where the loop current goes on a failure.
enum class alarm_selection : std::uint8_t {
  high = 0,
  low = 1,
  hold_last_value = 239,
  not_used = 250,
  none = 251,
  unknown = 252,
  special = 253,
};
BOOST_DESCRIBE_ENUM(alarm_selection, high, low, hold_last_value, not_used, none, unknown, special)

/// How the primary variable maps to the loop current.
enum class transfer_function : std::uint8_t {
  linear = 0,
  square_root = 1,
  power_three_halves = 2,
  power_five_halves = 3,
  special_curve = 4,
  square = 5,
  discrete_switch = 230,
  square_root_with_curve = 231,
  power_three_halves_with_curve = 232,
  power_five_halves_with_curve = 233,
  not_used = 250,
  none = 251,
  unknown = 252,
  special = 253,
};
BOOST_DESCRIBE_ENUM(transfer_function, linear, square_root, power_three_halves, power_five_halves,
                    special_curve, square, discrete_switch, square_root_with_curve,
                    power_three_halves_with_curve, power_five_halves_with_curve, not_used, none,
                    unknown, special)

/// Whether a device refuses writes.
enum class write_protection : std::uint8_t {
  off = 0,
  on = 1,
  not_used = 250,
  none = 251,
  unknown = 252,
  special = 253,
};
BOOST_DESCRIBE_ENUM(write_protection, off, on, not_used, none, unknown, special)

/// Whether a device variable is held at a limit.
enum class variable_limit : std::uint8_t {
  none = 0,
  low = 1,
  high = 2,
  constant = 3,
};
BOOST_DESCRIBE_ENUM(variable_limit, none, low, high, constant)

/// The status byte of a device variable. All zeros means bad.
struct variable_status {
  variable_quality quality = variable_quality::good;
  variable_limit limit = variable_limit::none;
  bool more_status = false;
  std::uint8_t family_bits = 0;  ///< Their meaning depends on the device family.

  void describe(fields& field) {
    field("quality", quality, {.mask = 0xC0, .shared = true, .has_default = true});
    field("limit", limit, {.mask = 0x30, .shared = true, .has_default = true});
    field("more_status", more_status, {.mask = 0x08, .shared = true, .has_default = true});
    field("family_bits", family_bits, {.mask = 0x07, .has_default = true});
  }

  friend bool operator==(const variable_status&, const variable_status&) = default;
};

/// Device variable codes that mean the same in every HART 7 device.
namespace variable_code {
inline constexpr std::uint8_t percent_of_range = 244;  ///< Of the PV.
inline constexpr std::uint8_t loop_current = 245;      ///< In mA.
inline constexpr std::uint8_t primary = 246;           ///< Whichever is the PV.
inline constexpr std::uint8_t secondary = 247;         ///< Whichever is the SV.
inline constexpr std::uint8_t tertiary = 248;          ///< Whichever is the TV.
inline constexpr std::uint8_t quaternary = 249;        ///< Whichever is the QV.
inline constexpr std::uint8_t unused = 250;            ///< Marks an empty slot.
}  // namespace variable_code

/// Empty for an id that is not known.
std::string_view manufacturer_name(std::uint16_t id) noexcept;

}  // namespace hart
