#pragma once

#include <hart/devices/observer_i/codes.hpp>

namespace hart::observer_i {
namespace detail {
inline constexpr field_options alarm_delay_form{.size = 1, .step = 10};
}  // namespace detail

/// Command 136.
struct write_alarm_level {
  static constexpr command_info info{136,
                                     "write_alarm_level",
                                     effect::write,
                                     "Sets the sound level that raises the alarm",
                                     detail::restricted_responses,
                                     &model};

  std::uint8_t alarm_level = 0;

  void describe(fields& field) {
    field("alarm_level", alarm_level, {.min = 40, .max = 120, .unit = "dB"});
  }
  using reply = write_alarm_level;
};

/// Command 141.
struct write_alarm_relay {
  static constexpr command_info info{141,
                                     "write_alarm_relay",
                                     effect::write,
                                     "Sets how the alarm relay acts",
                                     detail::restricted_responses,
                                     &model};

  bool latching = false;
  bool energised = false;  ///< While there is no alarm.

  void describe(fields& field) {
    field("latching", latching);
    field("energised", energised, {.summary = "while there is no alarm"});
  }
  /// How the relay will rest.
  [[nodiscard]] std::string consequence() const {
    return fmt::format("The alarm relay will rest {}. If it did not before, it moves at once.",
                       energised ? "energised" : "de-energised");
  }
  using reply = write_alarm_relay;
};

/// Command 165. The detection mode is not among the settings that can be read.
struct read_settings {
  static constexpr command_info info{
      165, "read_settings", effect::read, "Reads the alarm, relay and output settings", {}, &model};

  struct reply {
    std::uint32_t full_scale{};
    std::uint8_t alarm_level{};
    bool latching{};
    bool energised{};
    std::chrono::seconds alarm_delay{};
    observer_i::enhanced_output enhanced_output{};
    observer_i::current_range current_range{};

    void describe(fields& field) {
      field.padding(2);
      field("full_scale", full_scale, {.unit = "dB"});
      field("alarm_level", alarm_level, {.unit = "dB"});
      field("latching", latching);
      field("energised", energised);
      field.padding(6);
      field("alarm_delay", alarm_delay, detail::alarm_delay_form);
      field.padding(5);
      field("enhanced_output", enhanced_output);
      field.padding(2);
      field("current_range", current_range);
    }
  };
};

/// Command 169.
struct load_factory_settings {
  static constexpr command_info info{169,
                                     "load_factory_settings",
                                     effect::action,
                                     "Returns the settings to the factory's",
                                     detail::restricted_responses,
                                     &model};
  /// What the plant will see.
  static std::string consequence() {
    return "The alarm level, the relay and the current may all change at once, which can end an "
           "alarm.";
  }
  using reply = no_fields;
};

/// Command 170.
struct write_current_range {
  static constexpr command_info info{
      170,   "write_current_range", effect::write, "Sets how low the loop current can go", {},
      &model};

  observer_i::current_range current_range{};

  void describe(fields& field) { field("current_range", current_range); }
  using reply = write_current_range;
};

/// Command 171.
struct write_detection_mode {
  static constexpr command_info info{171,
                                     "write_detection_mode",
                                     effect::write,
                                     "Sets the detection mode, which cannot be read back",
                                     {},
                                     &model};

  observer_i::detection_mode detection_mode{};

  void describe(fields& field) { field("detection_mode", detection_mode); }
  using reply = write_detection_mode;
};

/// Command 172.
struct write_enhanced_output {
  static constexpr command_info info{172,
                                     "write_enhanced_output",
                                     effect::write,
                                     "Sets what the current shows in enhanced mode",
                                     {},
                                     &model};

  observer_i::enhanced_output enhanced_output{};

  void describe(fields& field) { field("enhanced_output", enhanced_output); }
  using reply = write_enhanced_output;
};

/// Command 201.
struct write_alarm_delay {
  static constexpr command_info info{201,
                                     "write_alarm_delay",
                                     effect::write,
                                     "Sets how long a sound must last to raise the alarm",
                                     {},
                                     &model};

  std::chrono::seconds alarm_delay{};  ///< A multiple of 10 s.

  void describe(fields& field) { field("alarm_delay", alarm_delay, detail::alarm_delay_form); }
  using reply = write_alarm_delay;
};

}  // namespace hart::observer_i
