#pragma once

#include <hart/devices/excalibur_7000/geometry.hpp>

// All lengths are in metres.
namespace hart::sim::detail {

struct open_channel {
  excalibur_7000::weir_type weir = excalibur_7000::weir_type::v_notch;
  float width = 1;
  excalibur_7000::notch_angle angle = excalibur_7000::notch_angle::degrees_90;
  excalibur_7000::flume_size flume = excalibur_7000::flume_size::inches_12;
};

/// In cubic metres. The length of a horizontal vessel is that between its end caps; the height of
/// a vertical one includes its cone.
double volume_at(const excalibur_7000::read_vessel::reply& vessel, double level);

/// In litres a second, by the usual free-flow equations.
double flow_at(const open_channel& channel, double head);

/// Interpolates a strapping table at a share of the maximum level.
float strapped_at(std::span<const float> table, float share);

}  // namespace hart::sim::detail
