#pragma once

#include <hart/commands/primary_variable.hpp>
#include <hart/commands/universal.hpp>

// The common-practice commands that name a device variable by its code.

namespace hart {

/// The device family whose commands a variable supports.
enum class device_family : std::uint8_t {
  temperature = 4,
  pressure,
  valve,
  pid,
  ph,
  conductivity,
  totaliser,
  level,
  none = 250,
};
BOOST_DESCRIBE_ENUM(device_family, temperature, pressure, valve, pid, ph, conductivity, totaliser,
                    level, none)

/// The properties in command 54.
enum class variable_property : std::uint8_t { simulated = 0x80 };
BOOST_DESCRIBE_ENUM(variable_property, simulated)

/// Whether a device variable follows the process or holds a written value.
enum class simulation_mode : std::uint8_t { normal, fixed };
BOOST_DESCRIBE_ENUM(simulation_mode, normal, fixed)

namespace detail {

inline constexpr response_text invalid_variable{11, "invalid device variable code"};

inline constexpr std::array variable_responses{invalid_variable};
inline constexpr std::array variable_unit_responses{invalid_variable,
                                                    response_text{12, "invalid unit"}};
inline constexpr std::array variable_damping_responses{set_to_nearest, invalid_variable};
inline constexpr std::array simulation_responses{response_text{10, "invalid simulation mode"}};

}  // namespace detail

/// One slot of command 33.
struct variable_value {
  std::uint8_t code = 0;
  hart::unit unit = unit::not_used;
  float value = no_value;

  void describe(fields& field) {
    field("code", code);
    field("unit", unit);
    field("value", value);
  }
};

/// Command 33. Most devices answer for the first four codes only; some take six.
struct read_variable_values {
  static constexpr command_info info{33, "read_variable_values", effect::read,
                                     "Reads device variables, without their status",
                                     detail::reading_responses};
  list<std::uint8_t, 6> codes;

  void describe(fields& field) { field("codes", codes, {.min_items = 1}); }

  struct reply {
    list<variable_value, 6> slots;

    void describe(fields& field) { field("slots", slots, {.min_items = 1}); }
  };
};

/// The codes of the device variables that serve as PV, SV, TV and QV; 250 where there is none.
struct variable_assignments {
  list<std::uint8_t, 4> variables;

  void describe(fields& field) {
    field("variables", variables, {.min_items = 1, .summary = "for PV, SV, TV and QV"});
  }
};

/// Command 50.
struct read_assignments {
  static constexpr command_info info{50, "read_assignments", effect::read,
                                     "Reads which device variables are PV, SV, TV and QV"};
  using reply = variable_assignments;
};

/// Command 51. Dynamic variables beyond those given stay as they are.
struct write_assignments {
  static constexpr command_info info{51, "write_assignments", effect::write,
                                     "Chooses which device variables are PV, SV, TV and QV"};
  list<std::uint8_t, 4> variables;

  void describe(fields& field) {
    field("variables", variables, {.min_items = 1, .summary = "for PV, SV, TV and QV"});
  }
  using reply = variable_assignments;
};

/// Command 52.
struct zero_variable {
  static constexpr command_info info{52, "zero_variable", effect::action,
                                     "Trims a device variable so that it reads zero now",
                                     detail::zero_responses};
  std::uint8_t variable = 0;

  void describe(fields& field) { field("variable", variable); }
  using reply = zero_variable;
};

/// Command 53.
struct write_variable_unit {
  static constexpr command_info info{53, "write_variable_unit", effect::write,
                                     "Sets the unit of a device variable",
                                     detail::variable_unit_responses};
  std::uint8_t variable = 0;
  hart::unit unit = unit::not_used;

  void describe(fields& field) {
    field("variable", variable);
    field("unit", unit, {.open = true});
  }
  using reply = write_variable_unit;
};

/// Command 54.
struct read_variable_information {
  static constexpr command_info info{54, "read_variable_information", effect::read,
                                     "Reads the limits and damping of a device variable",
                                     detail::variable_responses};
  std::uint8_t variable = 0;

  void describe(fields& field) { field("variable", variable); }

  struct reply {
    std::uint8_t variable = 0;
    std::uint32_t serial_number = 0;
    hart::unit unit = unit::not_used;
    float upper_limit = no_value;
    float lower_limit = no_value;
    float_seconds damping{};
    std::optional<float> minimum_span;                   ///< Absent in early HART 5.
    std::optional<hart::classification> classification;  ///< From HART 6.
    std::optional<device_family> family;                 ///< From HART 6.
    std::optional<ticks> acquisition_period;             ///< From HART 7.
    std::optional<flags<variable_property>> properties;  ///< From later HART 7.

    void describe(fields& field) {
      field("variable", variable);
      field("serial_number", serial_number, {.size = 3});
      field("unit", unit);
      field("upper_limit", upper_limit);
      field("lower_limit", lower_limit);
      field("damping", damping);
      field("minimum_span", minimum_span);
      field("classification", classification);
      field("family", family);
      field("acquisition_period", acquisition_period);
      field("properties", properties);
    }
  };
};

/// Command 55.
struct write_variable_damping {
  static constexpr command_info info{55, "write_variable_damping", effect::write,
                                     "Sets the damping of a device variable",
                                     detail::variable_damping_responses};
  std::uint8_t variable = 0;
  float_seconds damping{};

  void describe(fields& field) {
    field("variable", variable);
    field("damping", damping, {.min = 0});
  }
  using reply = write_variable_damping;
};

/// Command 56.
struct write_variable_serial {
  static constexpr command_info info{56, "write_variable_serial", effect::write,
                                     "Sets the serial number of a device variable's transducer",
                                     detail::variable_responses};
  std::uint8_t variable = 0;
  std::uint32_t serial_number = 0;

  void describe(fields& field) {
    field("variable", variable);
    field("serial_number", serial_number, {.size = 3});
  }
  using reply = write_variable_serial;
};

/// Command 79, from HART 6. While a variable is fixed, it says nothing of the process.
struct simulate_variable {
  static constexpr command_info info{79, "simulate_variable", hart::effect::action,
                                     "Fixes a device variable at a value, or releases it",
                                     detail::simulation_responses};
  std::uint8_t variable = 0;
  simulation_mode mode = simulation_mode::normal;
  hart::unit unit = unit::not_used;
  float value = no_value;
  variable_status status{};

  void describe(fields& field);

  /// Fixing the variable is an action; releasing it is a write.
  [[nodiscard]] hart::effect effect() const {
    return mode == simulation_mode::normal ? hart::effect::write : hart::effect::action;
  }
  using reply = simulate_variable;
};

/// Command 110, of HART 5.
struct read_all_dynamic_variables {
  static constexpr command_info info{110, "read_all_dynamic_variables", effect::read,
                                     "Reads PV, SV, TV and QV, without the loop current",
                                     detail::reading_responses};

  struct reply {
    list<quantity, 4> variables;  ///< The PV first; as many as the device has.

    void describe(fields& field) { field("variables", variables, {.min_items = 1}); }
  };
};

}  // namespace hart
