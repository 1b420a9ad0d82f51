#include "excalibur_7000/sim/geometry.hpp"

#include <cmath>
#include <numbers>

namespace hart::sim::detail {
namespace {

using std::numbers::pi;

double in_sphere(double radius, double level) {
  const double depth = std::min(level, 2 * radius);
  return pi * depth * depth * (3 * radius - depth) / 3;
}

double in_lying_cylinder(double radius, double length, double level) {
  const double depth = std::min(level, 2 * radius);
  const double below_axis = radius - depth;
  return length * (radius * radius * std::acos(below_axis / radius) -
                   below_axis * std::sqrt(depth * (2 * radius - depth)));
}

double in_upright_cylinder(double radius, double cone, double level) {
  const double area = pi * radius * radius;
  if (level < cone) return area * level * level * level / (3 * cone * cone);
  return area * (level - 2 * cone / 3);
}

// In cubic feet a second, for a head in feet.
double through_flume(excalibur_7000::flume_size size, double head) {
  struct rating {
    double factor;
    double exponent;
  };
  constexpr auto ratings = std::to_array<rating>({{0.338, 1.55},
                                                  {0.676, 1.55},
                                                  {0.992, 1.547},
                                                  {2.06, 1.58},
                                                  {3.07, 1.53},
                                                  {4, 1.522},
                                                  {6, 1.538},
                                                  {8, 1.55},
                                                  {12, 1.566},
                                                  {16, 1.578},
                                                  {20, 1.587},
                                                  {24, 1.595},
                                                  {32, 1.607},
                                                  {39.38, 1.6},
                                                  {46.75, 1.6}});
  const rating rated = ratings.at(static_cast<std::size_t>(size));
  return rated.factor * std::pow(head, rated.exponent);
}

}  // namespace

double volume_at(const excalibur_7000::read_vessel::reply& vessel, double level) {
  using enum excalibur_7000::vessel_type;
  const double radius = vessel.radius;
  if (radius == 0 || level <= 0) return 0;
  const double upright_level = std::min<double>(level, vessel.length);
  const double lying = in_lying_cylinder(radius, vessel.length, level);
  switch (vessel.vessel) {
    case vertical_flat_ends:
      return in_upright_cylinder(radius, 0, upright_level);
    case vertical_conical_bottom:
      return in_upright_cylinder(radius, vessel.end_depth, upright_level);
    case horizontal_flat_ends:
      return lying;
    case horizontal_elliptical_ends:
      return lying + in_sphere(radius, level) * vessel.end_depth / radius;
    case horizontal_hemispherical_ends:
      return lying + in_sphere(radius, level);
    default:
      return in_sphere(radius, level);
  }
}

double flow_at(const open_channel& channel, double head) {
  using enum excalibur_7000::weir_type;
  constexpr double foot = 0.3048;
  constexpr double cubic_foot = 28.316846592;
  constexpr std::array notch_factors{0.497, 0.676, 1.035, 1.443, 2.5, 4.33};
  const double feet = std::max(head, 0.0) / foot;
  const double width = channel.width / foot;
  const double per_width = cubic_foot * std::pow(feet, 1.5);
  switch (channel.weir) {
    case v_notch:
      return notch_factors.at(static_cast<std::size_t>(channel.angle)) * feet * per_width;
    case parshall_flume:
      return cubic_foot * through_flume(channel.flume, feet);
    case rectangular:
      return 3.33 * width * per_width;
    case contracted:
      return 3.33 * std::max(width - 0.2 * feet, 0.0) * per_width;
    default:
      return 3.367 * width * per_width;
  }
}

float strapped_at(std::span<const float> table, float share) {
  if (std::isnan(share)) return no_value;
  const float place = std::clamp(share, 0.0F, 1.0F) * static_cast<float>(table.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), table.size() - 2);
  return std::lerp(table[below], table[below + 1], place - static_cast<float>(below));
}

}  // namespace hart::sim::detail
