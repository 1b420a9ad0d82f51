#pragma once

#include <hart/devices/excalibur_7000/codes.hpp>

namespace hart::detail::excalibur {
inline constexpr std::array dimension_responses{
    response_text{5, "too few data bytes: give vessel as well, or run vessel-dimensions"},
    unit_responses[0]};
}  // namespace hart::detail::excalibur

namespace hart::excalibur_7000 {

/// The shape that turns a level into a volume.
enum class vessel_type : std::uint8_t {
  vertical_flat_ends,
  vertical_conical_bottom,
  horizontal_flat_ends,
  horizontal_elliptical_ends,
  horizontal_hemispherical_ends,
  sphere,
  strapping_table
};
BOOST_DESCRIBE_ENUM(vessel_type, vertical_flat_ends, vertical_conical_bottom, horizontal_flat_ends,
                    horizontal_elliptical_ends, horizontal_hemispherical_ends, sphere,
                    strapping_table)

/// The open-channel element that turns a level into a flow.
enum class weir_type : std::uint8_t {
  v_notch,
  parshall_flume,
  rectangular,
  contracted,
  cipolletti,
  strapping_table
};
BOOST_DESCRIBE_ENUM(weir_type, v_notch, parshall_flume, rectangular, contracted, cipolletti,
                    strapping_table)

/// The angle of a V-notch weir.
enum class notch_angle : std::uint8_t {
  degrees_22_5,
  degrees_30,
  degrees_45,
  degrees_60,
  degrees_90,
  degrees_120
};
BOOST_DESCRIBE_ENUM(notch_angle, degrees_22_5, degrees_30, degrees_45, degrees_60, degrees_90,
                    degrees_120)

/// The throat width of a Parshall flume.
enum class flume_size : std::uint8_t {
  inches_1,
  inches_2,
  inches_3,
  inches_6,
  inches_9,
  inches_12,
  inches_18,
  feet_2,
  feet_3,
  feet_4,
  feet_5,
  feet_6,
  feet_8,
  feet_10,
  feet_12
};
BOOST_DESCRIBE_ENUM(flume_size, inches_1, inches_2, inches_3, inches_6, inches_9, inches_12,
                    inches_18, feet_2, feet_3, feet_4, feet_5, feet_6, feet_8, feet_10, feet_12)

/// Command 144.
struct read_vessel {
  static constexpr command_info info = detail::excalibur::own(
      144, "read_vessel", effect::read, "Reads the vessel's type and dimensions");

  struct reply {
    vessel_type vessel{};
    hart::unit unit = unit::not_used;
    float radius = no_value;
    float length = no_value;
    float end_depth = no_value;

    void describe(fields& field) {
      field("vessel", vessel);
      detail::excalibur::describe_length_unit(field, unit);
      field("radius", radius);
      field("length", length);
      field("end_depth", end_depth);
    }
  };
};

/// Command 145.
struct write_vessel_type {
  static constexpr command_info info =
      detail::excalibur::own(145, "write_vessel_type", effect::write, "Sets the vessel's shape");
  vessel_type vessel{};

  void describe(fields& field) { field("vessel", vessel); }
  using reply = write_vessel_type;
};

/// Command 146, whose length the manual leaves in doubt: `vessel_dimensions` finds the form.
struct write_vessel_dimensions {
  static constexpr command_info info = detail::excalibur::own(
      146, "write_vessel_dimensions", effect::write, "Sets the vessel's dimensions",
      detail::excalibur::dimension_responses);
  hart::unit unit = unit::not_used;
  float radius = no_value;
  float length = no_value;              ///< The height of a vertical vessel.
  float end_depth = no_value;           ///< Of a cone or an end cap.
  std::optional<vessel_type> vessel{};  ///< If given, it is sent in front: the 14-byte form.

  void describe(fields& field);
  using reply = write_vessel_dimensions;
};

/// Command 149.
struct write_weir_type {
  static constexpr command_info info = detail::excalibur::own(149, "write_weir_type", effect::write,
                                                              "Sets the type of weir or flume");
  weir_type weir{};

  void describe(fields& field) { field("weir", weir); }
  using reply = write_weir_type;
};

/// Command 148.
struct read_weir_type {
  static constexpr command_info info = detail::excalibur::own(148, "read_weir_type", effect::read,
                                                              "Reads the type of weir or flume");
  using reply = write_weir_type;
};

/// Command 151.
struct write_weir_width {
  static constexpr command_info info =
      detail::excalibur::own(151, "write_weir_width", effect::write, "Sets the weir's width",
                             detail::excalibur::unit_responses);
  hart::unit unit = unit::not_used;
  float width = no_value;

  void describe(fields& field) {
    detail::excalibur::describe_length_unit(field, unit);
    field("width", width, {.min = 0});
  }
  using reply = write_weir_width;
};

/// Command 150.
struct read_weir_width {
  static constexpr command_info info =
      detail::excalibur::own(150, "read_weir_width", effect::read, "Reads the weir's width");
  using reply = write_weir_width;
};

/// Command 153.
struct write_notch_angle {
  static constexpr command_info info = detail::excalibur::own(
      153, "write_notch_angle", effect::write, "Sets the angle of the V-notch weir");
  notch_angle angle{};

  void describe(fields& field) { field("angle", angle); }
  using reply = write_notch_angle;
};

/// Command 152.
struct read_notch_angle {
  static constexpr command_info info = detail::excalibur::own(
      152, "read_notch_angle", effect::read, "Reads the angle of the V-notch weir");
  using reply = write_notch_angle;
};

/// Command 173.
struct write_flume_size {
  static constexpr command_info info = detail::excalibur::own(
      173, "write_flume_size", effect::write, "Sets the throat width of the Parshall flume");
  flume_size size{};

  void describe(fields& field) { field("size", size); }
  using reply = write_flume_size;
};

/// Command 172.
struct read_flume_size {
  static constexpr command_info info = detail::excalibur::own(
      172, "read_flume_size", effect::read, "Reads the throat width of the Parshall flume");
  using reply = write_flume_size;
};

/// One point of the strapping table.
struct strapping_point {
  std::uint8_t index = 0;
  float value = no_value;

  void describe(fields& field) {
    field("index", index);
    field("value", value);
  }

  friend bool operator==(const strapping_point&, const strapping_point&) = default;
};

/// Command 154. The device refuses an index beyond its table.
struct read_strapping_point {
  static constexpr command_info info = detail::excalibur::own(
      154, "read_strapping_point", effect::read, "Reads one point of the strapping table");
  std::uint8_t index = 0;

  void describe(fields& field) { field("index", index); }
  using reply = strapping_point;
};

/// Command 155.
struct write_strapping_point {
  static constexpr command_info info = detail::excalibur::own(
      155, "write_strapping_point", effect::write, "Sets one point of the strapping table");
  std::uint8_t index = 0;
  float value = no_value;

  void describe(fields& field) {
    field("index", index);
    field("value", value);
  }
  using reply = strapping_point;
};

}  // namespace hart::excalibur_7000
