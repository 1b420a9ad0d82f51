#pragma once

#include <hart/commands/common_practice.hpp>
#include <hart/devices/xgardiq/codes.hpp>

// What a detector keeps. Gas levels are in the sensor's units.
namespace hart::xgardiq {

/// One of the two gas alarms. The second is usually the more severe.
enum class alarm : std::uint8_t { first, second };
BOOST_DESCRIBE_ENUM(alarm, first, second)

/// The state of a relay's coil while there is no alarm.
enum class relay_rest : std::uint8_t { de_energised, energised };
BOOST_DESCRIBE_ENUM(relay_rest, de_energised, energised)

/// Which way the gas level goes into an alarm.
enum class alarm_direction : std::uint8_t { falling, rising };
BOOST_DESCRIBE_ENUM(alarm_direction, falling, rising)

/// A loop current that signals a state. Only the inhibits can have `clean_air`.
enum class output_level : std::uint8_t { ma_1, ma_2, ma_3, clean_air };
BOOST_DESCRIBE_ENUM(output_level, ma_1, ma_2, ma_3, clean_air)

/// How much noise around the clean-air level is hidden.
enum class suppression : std::uint8_t { none, light, medium, heavy };
BOOST_DESCRIBE_ENUM(suppression, none, light, medium, heavy)

/// The first day that the detector's clock can hold.
inline constexpr date earliest_date = std::chrono::year{2013} / 1 / 1;

namespace detail {

inline constexpr std::array alarm_responses{
    response_text{2, "invalid alarm data: both thresholds must lie within the output range"},
    locked};
inline constexpr std::array bump_settings_responses{
    response_text{2, "invalid settings: both limits must lie within the sensor's range"}, locked};

}  // namespace detail

/// Command 35, within this detector's limits: `upper` is 5 % to 100 % of the sensor's range, in the
/// unit of the gas level.
struct write_range : hart::write_range {
  void describe(fields& field) {
    hart::write_range::describe(field);
    field.require(lower == 0 && upper > 0, "lower must be 0, and upper above it");
  }

  /// Says which gas level 20 mA will stand for.
  [[nodiscard]] std::string consequence() const;
};

/// Command 89, within this detector's limits.
struct write_clock : hart::write_clock {
  void describe(fields& field) {
    hart::write_clock::describe(field);
    field.require(mode != clock_mode::set || time.date >= earliest_date,
                  "time must be in 2013 or later");
  }
};

/// How one alarm behaves. Neither threshold may be above the output range.
struct alarm_settings {
  float on_threshold = no_value;
  float off_threshold = no_value;
  std::chrono::seconds on_delay{};
  std::chrono::seconds off_delay{};
  bool latching = false;
  relay_rest relay = relay_rest::de_energised;
  alarm_direction direction = alarm_direction::rising;

  void describe(fields& field) {
    field("on_threshold", on_threshold, {.min = 0});
    field("off_threshold", off_threshold, {.min = 0});
    field("on_delay", on_delay, {.size = 2, .max = 300});
    field("off_delay", off_delay, {.size = 2, .max = 300});
    field("latching", latching);
    field("relay", relay, {.summary = "while there is no alarm"});
    field("direction", direction);
    field.require(on_threshold > 0 && off_threshold > 0, "both thresholds must be above 0");
    field.require(direction == alarm_direction::rising ? off_threshold < on_threshold
                                                       : off_threshold > on_threshold,
                  "off_threshold must be below on_threshold for a rising alarm, and above it for a "
                  "falling one");
  }
};

/// Command 138. The reply does not say which alarm it is for.
struct read_alarm {
  static constexpr command_info info =
      detail::own(138, "read_alarm", effect::read, "Reads the settings of one alarm");
  xgardiq::alarm alarm{};

  void describe(fields& field) { field("alarm", alarm); }
  using reply = alarm_settings;
};

/// Command 139.
struct write_alarm {
  static constexpr command_info info =
      detail::own(139, "write_alarm", effect::write, "Sets up one alarm", detail::alarm_responses);
  xgardiq::alarm alarm{};
  alarm_settings settings{};

  void describe(fields& field) {
    field("alarm", alarm);
    settings.describe(field);
  }

  /// Names the alarm as `status` does, since the codes count from 0 and the alarms from 1.
  [[nodiscard]] std::string consequence() const;
  using reply = alarm_settings;
};

/// Command 141.
struct read_id_string {
  static constexpr command_info info =
      detail::own(141, "read_id_string", effect::read, "Reads the text shown at power-on");

  struct reply {
    bool defined{};
    text id_string{};

    void describe(fields& field) {
      field("defined", defined);
      field("id_string", id_string, {.size = 32});
    }
  };
};

/// Command 142.
struct write_id_string {
  static constexpr command_info info =
      detail::own(142, "write_id_string", effect::write, "Sets the text shown at power-on",
                  detail::write_responses);
  text id_string{};

  void describe(fields& field) { field("id_string", id_string, {.size = 32}); }
  using reply = read_id_string::reply;
};

/// Command 145.
struct write_output_levels {
  static constexpr command_info info =
      detail::own(145, "write_output_levels", effect::write,
                  "Sets the currents for fault, warning and inhibit", detail::write_responses);
  output_level fault{};
  output_level warning{};  ///< In an alarm the gas level is sent instead.
  output_level inhibit{};
  output_level power_on_inhibit{};

  void describe(fields& field) {
    field("fault", fault, {.max = 2});
    field("warning", warning, {.max = 2});
    field("inhibit", inhibit);
    field("power_on_inhibit", power_on_inhibit);
  }

  /// Names the currents, since code 0 stands for 1 mA.
  [[nodiscard]] std::string consequence() const;
  using reply = write_output_levels;
};

/// Command 144.
struct read_output_levels {
  static constexpr command_info info = detail::own(
      144, "read_output_levels", effect::read, "Reads the currents for fault, warning and inhibit");
  using reply = write_output_levels;
};

/// Command 147. Neither limit may be above the sensor's range.
struct write_bump_settings {
  static constexpr command_info info =
      detail::own(147, "write_bump_settings", effect::write,
                  "Sets the times and limits of bump tests", detail::bump_settings_responses);
  std::chrono::seconds response_timeout{};  ///< For the first sign of gas.
  std::chrono::seconds test_time{};         ///< A smart test's length, and a speedy one's limit.
  float lower_limit = no_value;             ///< For a smart test, as is the next.
  float upper_limit = no_value;

  void describe(fields& field) {
    field("response_timeout", response_timeout, {.size = 2, .min = 5, .max = 300});
    field("test_time", test_time, {.size = 2, .min = 5, .max = 300});
    field("lower_limit", lower_limit, {.min = 0});
    field("upper_limit", upper_limit, {.min = 0});
    field.require(upper_limit > lower_limit, "upper_limit must be above lower_limit");
  }
  using reply = write_bump_settings;
};

/// Command 146.
struct read_bump_settings {
  static constexpr command_info info = detail::own(146, "read_bump_settings", effect::read,
                                                   "Reads the times and limits of bump tests");
  using reply = write_bump_settings;
};

/// Command 149.
struct write_zero_suppression {
  static constexpr command_info info =
      detail::own(149, "write_zero_suppression", effect::write,
                  "Sets how much noise around zero is hidden", detail::write_responses);
  suppression level{};

  void describe(fields& field) { field("level", level); }
  using reply = write_zero_suppression;
};

/// Command 148.
struct read_zero_suppression {
  static constexpr command_info info = detail::own(148, "read_zero_suppression", effect::read,
                                                   "Reads how much noise around zero is hidden");
  using reply = write_zero_suppression;
};

}  // namespace hart::xgardiq
