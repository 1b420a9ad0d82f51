#include "sim/unit_conversion.hpp"

#include <algorithm>
#include <array>

namespace hart::sim::detail {
namespace {

enum dimension : std::uint8_t { pressure, temperature, length, volume, flow, voltage, fraction };

// A number in this unit, times `scale` plus `offset`, is in the first unit of its dimension.
struct definition {
  unit code;
  dimension measures;
  double scale;
  double offset = 0;
};

constexpr double gallon = 3.785411784;

constexpr auto definitions = std::to_array<definition>({
    {unit::pascals, pressure, 1},
    {unit::inches_of_water_at_68_f, pressure, 248.641},
    {unit::inches_of_mercury_at_0_c, pressure, 3386.389},
    {unit::feet_of_water_at_68_f, pressure, 248.641 * 12},
    {unit::millimetres_of_water_at_68_f, pressure, 248.641 / 25.4},
    {unit::millimetres_of_mercury_at_0_c, pressure, 133.322387},
    {unit::pounds_per_square_inch, pressure, 6894.757293},
    {unit::bar, pressure, 1e5},
    {unit::millibar, pressure, 100},
    {unit::kilograms_per_square_centimetre, pressure, 98066.5},
    {unit::kilopascals, pressure, 1000},
    {unit::torr, pressure, 101325.0 / 760},
    {unit::atmospheres, pressure, 101325},
    {unit::megapascals, pressure, 1e6},
    {unit::degrees_celsius, temperature, 1},
    {unit::degrees_fahrenheit, temperature, 5.0 / 9, -32 * 5.0 / 9},
    {unit::degrees_rankine, temperature, 5.0 / 9, -273.15},
    {unit::kelvin, temperature, 1, -273.15},
    {unit::millimetres, length, 1},
    {unit::feet, length, 304.8},
    {unit::metres, length, 1000},
    {unit::inches, length, 25.4},
    {unit::centimetres, length, 10},
    {unit::litres, volume, 1},
    {unit::us_gallons, volume, gallon},
    {unit::imperial_gallons, volume, 4.54609},
    {unit::cubic_metres, volume, 1000},
    {unit::barrels, volume, 42 * gallon},
    {unit::cubic_feet, volume, 28.316846592},
    {unit::cubic_yards, volume, 27 * 28.316846592},
    {unit::litres_per_hour, flow, 1},
    {unit::us_gallons_per_minute, flow, 60 * gallon},
    {unit::litres_per_minute, flow, 60},
    {unit::cubic_metres_per_hour, flow, 1000},
    {unit::litres_per_second, flow, 3600},
    {unit::millivolts, voltage, 1},
    {unit::volts, voltage, 1000},
    {unit::ppb, fraction, 1},
    {unit::ppm, fraction, 1000},
    {unit::percent_by_volume, fraction, 1e7},
});

const definition* definition_of(unit wanted) {
  const auto* found =
      std::find_if(definitions.begin(), definitions.end(),
                   [wanted](const definition& each) { return each.code == wanted; });
  return found == definitions.end() ? nullptr : found;
}

}  // namespace

std::optional<conversion> find_conversion(unit from, unit to) {
  if (from == to) return conversion{};
  const definition* source = definition_of(from);
  const definition* target = definition_of(to);
  if (source == nullptr || target == nullptr || source->measures != target->measures) {
    return std::nullopt;
  }
  return conversion{source->scale / target->scale,
                    (source->offset - target->offset) / target->scale};
}

}  // namespace hart::sim::detail
