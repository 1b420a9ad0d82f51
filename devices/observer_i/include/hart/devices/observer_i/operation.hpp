#pragma once

#include <hart/devices/observer_i/codes.hpp>

// The commands that read the detector's state, or start something.
namespace hart::observer_i {

/// Command 48, in the detector's own layout.
struct read_additional_status {
  static constexpr command_info info{
      48, "read_additional_status", effect::read, "Reads the faults and alerts", {}, &model};

  struct reply {
    flags<fault> priority_fault{};
    flags<fault> faults{};
    bool power_cycled{};
    bool event_happened{};
    flags<alert> alerts{};

    void describe(fields& field) {
      field("priority_fault", priority_fault);
      field("faults", faults);
      field("power_cycled", power_cycled);
      field("event_happened", event_happened);
      field("alerts", alerts);
      field.padding(1);
    }
  };
};

/// Command 132. The control system sees the test as a real alarm.
struct switch_alarm_test {
  static constexpr command_info info{132,
                                     "switch_alarm_test",
                                     hart::effect::action,
                                     "Starts or ends the alarm test",
                                     detail::restricted_responses,
                                     &model};

  bool on = false;

  /// Starting the test is an action; ending it is a write.
  [[nodiscard]] hart::effect effect() const noexcept {
    return on ? hart::effect::action : hart::effect::write;
  }
  /// What the plant will see.
  [[nodiscard]] std::string consequence() const {
    return on ? "The control system will see a gas leak alarm until the test is switched off." : "";
  }
  void describe(fields& field) { field("on", on); }
  using reply = switch_alarm_test;
};

/// Command 139.
struct reset_alarms {
  static constexpr command_info info{139,
                                     "reset_alarms",
                                     effect::action,
                                     "Releases the latched alarm relay",
                                     detail::restricted_responses,
                                     &model};
  /// What the plant will see.
  static std::string consequence() {
    return "A relay that a real alarm has latched is released too.";
  }
  using reply = no_fields;
};

/// Command 163.
struct read_measurement {
  static constexpr command_info info{
      163, "read_measurement", effect::read, "Reads the sound level, mode and faults", {}, &model};

  struct reply {
    flags<operating_mode> mode{};
    std::uint16_t sub_mode{};  ///< Documented only for a calibration: see `step`.
    float loop_current{};
    flags<fault> priority_fault{};
    flags<fault> faults{};
    std::uint8_t trigger_level{};
    bool power_cycled{};
    bool event_happened{};
    std::int8_t sound_level{};
    float peak_level{};

    /// Empty unless the detector is calibrating.
    [[nodiscard]] flags<calibration_step> step() const noexcept {
      return {mode.has(operating_mode::calibration) ? sub_mode : std::uint16_t{}};
    }

    void describe(fields& field) {
      field("mode", mode);
      field("sub_mode", sub_mode);
      if (step().any()) field.derived("calibration_step", step());
      field("loop_current", loop_current, {.unit = "mA"});
      field("priority_fault", priority_fault);
      field("faults", faults);
      field("trigger_level", trigger_level, {.unit = "dB"});
      field.padding(2);
      field("power_cycled", power_cycled);
      field("event_happened", event_happened);
      field("sound_level", sound_level, {.unit = "dB"});
      field("peak_level", peak_level, {.unit = "dB"});
    }
  };
};

/// Command 164.
struct read_environment {
  static constexpr command_info info{164,          "read_environment",
                                     effect::read, "Reads the temperature and supply voltage",
                                     {},           &model};

  struct reply {
    std::int16_t temperature{};  ///< The manual gives no unit.
    float supply_voltage{};

    void describe(fields& field) {
      field("temperature", temperature);
      field("supply_voltage", supply_voltage, {.unit = "V"});
      field.padding(2);
    }
  };
};

/// Command 166.
struct read_firmware_revision {
  static constexpr command_info info{166,          "read_firmware_revision",
                                     effect::read, "Reads the firmware's revision letter",
                                     {},           &model};

  struct reply {
    text revision{};

    void describe(fields& field) { field("revision", revision, {.size = 1}); }
  };
};

/// Command 192. No command ends the mode; `calibrate` follows it to its end.
struct start_calibration {
  static constexpr command_info info{192,
                                     "start_calibration",
                                     effect::action,
                                     "Starts a calibration",
                                     detail::restricted_responses,
                                     &model};
  /// What the plant will see.
  static std::string consequence() {
    return "The detector will report no leak until it has finished, and cannot be stopped.";
  }
  using reply = no_fields;
};

/// Command 195. No command ends the mode; `acoustic_test` follows it to its end.
struct start_acoustic_test {
  static constexpr command_info info{195,
                                     "start_acoustic_test",
                                     effect::action,
                                     "Starts the acoustic self-test",
                                     detail::restricted_responses,
                                     &model};
  /// What the plant will see.
  static std::string consequence() {
    return "The detector will report no leak until it has finished, and cannot be stopped.";
  }
  using reply = no_fields;
};

}  // namespace hart::observer_i
