#include <hart/devices/excalibur_7000/codes.hpp>

namespace hart::detail::excalibur {

void describe_length_unit(fields& field, unit& length_unit) {
  field("unit", length_unit, {.only = {44, 45, 47, 48, 49}});
}

void describe_measurement(fields& field, excalibur_7000::variable& measured) {
  field("variable", measured, {.max = 2});
}

void require_unit_of(fields& field, excalibur_7000::variable measured, unit chosen) {
  using enum unit;
  const auto among = [chosen](std::initializer_list<unit> units) {
    return std::ranges::find(units, chosen) != units.end();
  };
  field.require(measured != excalibur_7000::variable::level ||
                    among({feet, metres, inches, centimetres, millimetres}),
                "the unit of a level is ft, m, in, cm or mm");
  field.require(measured != excalibur_7000::variable::volume ||
                    among({us_gallons, imperial_gallons, litres, barrels, us_liquid_barrels,
                           cubic_feet, cubic_yards, cubic_metres}),
                "the unit of a volume is gal, impgal, L, bbl, bbl(liq), ft3, yd3 or m3");
}

}  // namespace hart::detail::excalibur
