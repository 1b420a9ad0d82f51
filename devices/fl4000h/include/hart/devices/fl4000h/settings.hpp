#pragma once

#include <hart/devices/fl4000h/codes.hpp>

namespace hart::fl4000h {
namespace detail {

inline constexpr response_text override_needed{
    16, "access is restricted by the DIP switch override: see read_dip_override"};
inline constexpr std::array setting_responses{override_needed};
inline constexpr std::array alarm_delay_responses{
    response_text{3, "the delay is longer than the detector allows"}, override_needed};
inline constexpr std::array override_responses{response_text{3, "the override takes only 0 or 1"}};
inline constexpr std::array options_responses{
    response_text{7, "the options are write-protected: see read_dip_override"}, override_needed};

}  // namespace detail

/// All eight DIP switches, or the options that stand in for them. The maker's documents disagree on
/// the sense of these bits, so prefer the commands that read or write one setting.
struct unit_options {
  fl4000h::sensitivity sensitivity{};
  std::chrono::seconds alarm_delay{10};  ///< 0, 8, 10 or 14 s.
  bool alarm_latching = false;
  bool warning_latching = false;
  bool alarm_energised = false;  ///< Whether the relay is energised while there is no flame.
  bool warning_energised = false;

  void describe(fields& field);

  friend bool operator==(const unit_options&, const unit_options&) = default;
};

/// Command 129. It loads every setting anew from the chosen source.
struct write_dip_override {
  static constexpr command_info info{129,
                                     "write_dip_override",
                                     effect::write,
                                     "Takes the settings from flash, or else from the DIP switches",
                                     detail::override_responses,
                                     &model};

  bool enabled = false;  ///< The settings come from flash, and may be written.

  void describe(fields& field) { field("enabled", enabled, {.mask = 0x01}); }
  /// Where the options will come from.
  [[nodiscard]] std::string consequence() const {
    return fmt::format("Every option is loaded from {}, which can move a relay or end an alarm.",
                       enabled ? "flash" : "the DIP switches");
  }
  using reply = write_dip_override;
};

/// Command 128.
struct read_dip_override {
  static constexpr command_info info{128,          "read_dip_override",
                                     effect::read, "Reads whether flash overrides the DIP switches",
                                     {},           &model};
  using reply = write_dip_override;
};

/// Command 130.
struct read_dip_switches {
  static constexpr command_info info{
      130, "read_dip_switches", effect::read, "Reads how the DIP switches are set", {}, &model};
  using reply = unit_options;
};

/// Command 132.
struct write_unit_options : unit_options {
  static constexpr command_info info{132,
                                     "write_unit_options",
                                     effect::write,
                                     "Sets sensitivity, delay and both relays at once",
                                     detail::options_responses,
                                     &model};
  /// What the plant will see.
  static std::string consequence() {
    return "All six options are written at once, which can move a relay or end an alarm.";
  }
  using reply = unit_options;
};

/// Command 131.
struct read_unit_options {
  static constexpr command_info info{
      131,          "read_unit_options",
      effect::read, "Reads sensitivity, delay and both relays at once",
      {},           &model};
  using reply = unit_options;
};

/// Command 141.
struct write_alarm_delay {
  static constexpr command_info info{141,
                                     "write_alarm_delay",
                                     effect::write,
                                     "Sets the time from warning to alarm",
                                     detail::alarm_delay_responses,
                                     &model};

  std::chrono::seconds delay{};

  void describe(fields& field) { field("delay", delay, {.size = 1, .max = 30}); }
  using reply = write_alarm_delay;
};

/// Command 140.
struct read_alarm_delay {
  static constexpr command_info info{
      140, "read_alarm_delay", effect::read, "Reads the time from warning to alarm", {}, &model};
  using reply = write_alarm_delay;
};

/// Command 157.
struct write_warning_latching {
  static constexpr command_info info{157,
                                     "write_warning_latching",
                                     effect::write,
                                     "Sets whether the warning relay latches",
                                     detail::setting_responses,
                                     &model};

  bool latching = false;

  void describe(fields& field) { field("latching", latching); }
  using reply = write_warning_latching;
};

/// Command 158.
struct read_warning_latching {
  static constexpr command_info info{158,          "read_warning_latching",
                                     effect::read, "Reads whether the warning relay latches",
                                     {},           &model};
  using reply = write_warning_latching;
};

/// Command 159.
struct write_warning_energised {
  static constexpr command_info info{159,
                                     "write_warning_energised",
                                     effect::write,
                                     "Sets whether the warning relay is normally energised",
                                     detail::setting_responses,
                                     &model};

  bool energised = false;

  void describe(fields& field) { field("energised", energised); }
  /// How the relay will rest.
  [[nodiscard]] std::string consequence() const {
    return fmt::format("The warning relay will rest {}. If it did not before, it moves at once.",
                       energised ? "energised" : "de-energised");
  }
  using reply = write_warning_energised;
};

/// Command 160.
struct read_warning_energised {
  static constexpr command_info info{
      160,          "read_warning_energised",
      effect::read, "Reads whether the warning relay is normally energised",
      {},           &model};
  using reply = write_warning_energised;
};

/// Command 161.
struct write_alarm_latching {
  static constexpr command_info info{161,
                                     "write_alarm_latching",
                                     effect::write,
                                     "Sets whether the alarm relay latches",
                                     detail::setting_responses,
                                     &model};

  bool latching = false;

  void describe(fields& field) { field("latching", latching); }
  using reply = write_alarm_latching;
};

/// Command 162.
struct read_alarm_latching {
  static constexpr command_info info{162,          "read_alarm_latching",
                                     effect::read, "Reads whether the alarm relay latches",
                                     {},           &model};
  using reply = write_alarm_latching;
};

/// Command 163.
struct write_alarm_energised {
  static constexpr command_info info{163,
                                     "write_alarm_energised",
                                     effect::write,
                                     "Sets whether the alarm relay is normally energised",
                                     detail::setting_responses,
                                     &model};

  bool energised = false;

  void describe(fields& field) { field("energised", energised); }
  /// How the relay will rest.
  [[nodiscard]] std::string consequence() const {
    return fmt::format("The alarm relay will rest {}. If it did not before, it moves at once.",
                       energised ? "energised" : "de-energised");
  }
  using reply = write_alarm_energised;
};

/// Command 164.
struct read_alarm_energised {
  static constexpr command_info info{
      164,          "read_alarm_energised",
      effect::read, "Reads whether the alarm relay is normally energised",
      {},           &model};
  using reply = write_alarm_energised;
};

/// Command 165.
struct write_sensitivity {
  static constexpr command_info info{
      165,   "write_sensitivity", effect::write, "Sets the sensitivity", detail::setting_responses,
      &model};

  fl4000h::sensitivity sensitivity{};

  void describe(fields& field) { field("sensitivity", sensitivity); }
  using reply = write_sensitivity;
};

/// Command 166.
struct read_sensitivity {
  static constexpr command_info info{
      166, "read_sensitivity", effect::read, "Reads the sensitivity", {}, &model};
  using reply = write_sensitivity;
};

}  // namespace hart::fl4000h
