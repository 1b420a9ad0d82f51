#pragma once

#include <hart/devices/xgardiq/codes.hpp>

// The commands that make a detector do something. The procedures put them together safely.
namespace hart::xgardiq {

/// The warning with which a zero, a calibration or a bump test answers until it has ended.
inline constexpr std::uint8_t in_progress = 8;

/// The warning with which a zero succeeds if a calibration must follow.
inline constexpr std::uint8_t calibration_now_required = 14;

/// Whether to start a zero or calibration, or to ask how the last one stands.
enum class operation : std::uint8_t { poll, start };
BOOST_DESCRIBE_ENUM(operation, poll, start)

/// The gas for a calibration or bump test: see `read_gases`.
enum class gas_choice : std::uint8_t { target, cross_1, cross_2 };
BOOST_DESCRIBE_ENUM(gas_choice, target, cross_1, cross_2)

/// What command 153 does. A speedy test passes on reaching alarm 1; a smart one passes if the
/// reading ends between two limits.
enum class bump_action : std::uint8_t { poll, speedy, smart, abort };
BOOST_DESCRIBE_ENUM(bump_action, poll, speedy, smart, abort)

/// How far a bump test has come.
enum class bump_state : std::uint8_t {
  idle,
  waiting_for_gas,
  testing,
  passed_purging,
  failed_purging,
  failed,
};
BOOST_DESCRIBE_ENUM(bump_state, idle, waiting_for_gas, testing, passed_purging, failed_purging,
                    failed)

/// What a relay test forces. The codes of the last two are not confirmed.
enum class relay_pattern : std::uint8_t {
  cancel,
  alarms_inactive,
  alarm_1_active,
  alarm_2_active,
  alarms_active,
  fault_active,
  fault_inactive,
};
BOOST_DESCRIBE_ENUM(relay_pattern, cancel, alarms_inactive, alarm_1_active, alarm_2_active,
                    alarms_active, fault_active, fault_inactive)

namespace detail {

inline constexpr response_text running{in_progress, "it is under way: poll until it ends"};
inline constexpr response_text sensor_failed{15, "the sensor has failed"};
inline constexpr response_text obscured{29, "the sensor's optics are obscured"};
inline constexpr response_text bad_temperature{65, "the sensor is too hot or too cold"};
inline constexpr response_text saver_active{66, "the pellistor saver is active"};
inline constexpr response_text bad_supply{67, "the sensor's supply is out of limits"};
inline constexpr response_text no_sensor{69, "no sensor module is fitted"};
inline constexpr response_text internal_failure{70,
                                                "internal failure: check the reading and retry"};
inline constexpr response_text bad_signal{72, "the sensor's signal is under or over its range"};
inline constexpr response_text occupied{73, "another zero, calibration or bump test is under way"};

inline constexpr auto zero_responses = std::to_array<response_text>(
    {locked,
     running,
     {calibration_now_required, "the zero succeeded, and a calibration must follow"},
     sensor_failed,
     starting,
     obscured,
     bad_temperature,
     saver_active,
     bad_supply,
     no_sensor,
     internal_failure,
     bad_signal,
     occupied,
     {78, "the reading is too far from clean air"},
     {80, "the oxygen sensor has not been purged with nitrogen"}});
inline constexpr auto calibration_responses =
    std::to_array<response_text>({locked,
                                  running,
                                  {9, "the reading is too high for this level: check the gas"},
                                  {10, "the reading is too low for this level: check the gas"},
                                  sensor_failed,
                                  starting,
                                  obscured,
                                  bad_temperature,
                                  saver_active,
                                  bad_supply,
                                  {68, "no gas seems to be applied"},
                                  no_sensor,
                                  internal_failure,
                                  {71, "the factory calibration is faulty"},
                                  bad_signal,
                                  occupied,
                                  {74, "the calibration level is invalid"}});
inline constexpr auto bump_responses = std::to_array<response_text>(
    {locked,
     running,
     {9, "the bump test failed: the reading ended above the upper limit"},
     {10, "the bump test failed: the reading ended below the lower limit"},
     {16, "it is still starting up, or is in use at its display"},
     {28, "gas was present before the bump test began"},
     no_sensor,
     internal_failure,
     occupied,
     {75, "the bump test failed for the state of the sensor: see the status"},
     {76, "the bump test failed: there was no response to gas"},
     {77, "the bump test failed: alarm 1 was not reached in time"},
     {79, "the bump test was aborted on request"}});
inline constexpr std::array alarm_test_responses{
    locked, response_text{11, "the loop current is parked (multidrop)"}, starting};
inline constexpr std::array relay_responses{locked, response_text{12, "no relays are fitted"},
                                            starting};
inline constexpr std::array gas_choice_responses{response_text{2, "that cross gas is not defined"},
                                                 locked, response_text{12, occupied.meaning}};

}  // namespace detail

/// Command 128. An inhibit holds the loop current and the relays, so that gas raises no alarm. It
/// lapses after `override_lifetime` unless it is sent again.
struct switch_inhibit {
  static constexpr command_info info = detail::own(
      128, "switch_inhibit", effect::write,
      "Holds the current and relays for 15 minutes, or releases them", detail::control_responses);
  bool inhibited{};

  void describe(fields& field) { field("inhibited", inhibited); }

  /// Says what the control system will miss, and for how long.
  [[nodiscard]] std::string consequence() const;
  using reply = switch_inhibit;
};

/// How far a zero or calibration has come. The response code says how it ended.
struct operation_progress {
  std::uint16_t completed{};  ///< In percent of its time.

  void describe(fields& field) { field("completed", completed, {.unit = "%"}); }
};

/// Command 129. Oxygen and CO2 sensors need nitrogen; the others, clean air.
struct zero_reading {
  static constexpr command_info info =
      detail::own(129, "zero_reading", hart::effect::action, "Starts a zero, or polls it",
                  detail::zero_responses);
  xgardiq::operation operation{};

  void describe(fields& field) { field("operation", operation); }

  /// A poll is a read; a start is an action.
  [[nodiscard]] hart::effect effect() const {
    return operation == operation::poll ? hart::effect::read : hart::effect::action;
  }
  using reply = operation_progress;
};

/// Command 130. Send `choose_calibration_gas` first: with a cross gas, `level` is ignored.
struct calibrate_reading {
  static constexpr command_info info =
      detail::own(130, "calibrate_reading", hart::effect::action,
                  "Starts a calibration, or polls it", detail::calibration_responses);
  xgardiq::operation operation{};
  float level = 0;  ///< In the sensor's units.

  void describe(fields& field) {
    field("operation", operation);
    field("level", level, {.min = 0, .has_default = true, .summary = "in the sensor's units"});
    field.require(operation == operation::poll || level > 0, "a calibration needs a level above 0");
  }

  /// A poll is a read; a start is an action.
  [[nodiscard]] hart::effect effect() const {
    return operation == operation::poll ? hart::effect::read : hart::effect::action;
  }
  using reply = operation_progress;
};

/// Command 150. Without its saver, a pellistor can be damaged by gas near 100 %LEL.
struct switch_pellistor_saver {
  static constexpr command_info info =
      detail::own(150, "switch_pellistor_saver", effect::write,
                  "Turns the pellistor saver off for 15 minutes, or on", detail::control_responses);
  bool enabled = true;

  void describe(fields& field) { field("enabled", enabled); }
  using reply = no_fields;
};

/// Command 151.
struct fix_current_with_alarms {
  static constexpr command_info info =
      detail::own(151, "fix_current_with_alarms", hart::effect::action,
                  "Fixes the loop current, and trips the alarm relays as that gas level would",
                  detail::alarm_test_responses);
  float current = 0;  ///< In mA; 0 releases it.

  void describe(fields& field) {
    field("current", current, {.min = 0, .unit = "mA", .summary = "0 releases it"});
  }

  /// Fixing the current is an action; releasing it is a write.
  [[nodiscard]] hart::effect effect() const {
    return current == 0 ? hart::effect::write : hart::effect::action;
  }

  /// Names the current that the control system will see.
  [[nodiscard]] std::string consequence() const;
  using reply = fix_current_with_alarms;
};

/// Command 152.
struct reset_alarms {
  static constexpr command_info info = detail::own(
      152, "reset_alarms", effect::action, "Clears latched alarms", detail::write_responses);
  using reply = no_fields;
};

/// Command 153. A test inhibits the outputs by itself, and aborting it ends any inhibit. A failed
/// test is a refusal, whose `error::data` may hold a `reply`.
struct control_bump_test {
  static constexpr command_info info =
      detail::own(153, "control_bump_test", hart::effect::action,
                  "Starts, polls or aborts a bump test", detail::bump_responses);
  bump_action action{};
  gas_choice gas{};

  void describe(fields& field) {
    field("action", action);
    // Other masters may leave the gas out of a poll.
    if (action != bump_action::poll || field.bytes_left() != 0U) {
      field("gas", gas, {.has_default = true});
    }
  }

  /// A poll is a read, an abort a write, and a start an action.
  [[nodiscard]] hart::effect effect() const {
    if (action == bump_action::poll) return hart::effect::read;
    return action == bump_action::abort ? hart::effect::write : hart::effect::action;
  }

  struct reply {
    bump_state state{};
    std::chrono::seconds remaining{};  ///< In this state, unless it is `idle` or `failed`.

    void describe(fields& field) {
      field("state", state);
      field("remaining", remaining, {.size = 2});
    }
  };
};

/// Command 155. Whatever is wired to a relay takes the test for real.
struct test_relays {
  static constexpr command_info info =
      detail::own(155, "test_relays", hart::effect::action,
                  "Forces the alarm or fault relays, or releases them", detail::relay_responses);
  relay_pattern pattern{};

  void describe(fields& field) { field("pattern", pattern); }

  /// Forcing the relays is an action; `cancel` is a write.
  [[nodiscard]] hart::effect effect() const {
    return pattern == relay_pattern::cancel ? hart::effect::write : hart::effect::action;
  }

  /// Says which relays are forced, and which way.
  [[nodiscard]] std::string consequence() const;
  using reply = test_relays;
};

/// Command 157. The choice cannot be read back.
struct choose_calibration_gas {
  static constexpr command_info info = detail::own(
      157, "choose_calibration_gas", effect::write,
      "Chooses the target gas or a cross gas for calibration", detail::gas_choice_responses);
  gas_choice gas{};

  void describe(fields& field) { field("gas", gas); }
  using reply = choose_calibration_gas;
};

}  // namespace hart::xgardiq
