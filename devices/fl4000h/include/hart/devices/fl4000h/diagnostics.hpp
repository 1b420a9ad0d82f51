#pragma once

#include <hart/commands/universal.hpp>
#include <hart/devices/fl4000h/codes.hpp>

namespace hart::fl4000h {

/// The primary variable, shown with the name of the mode that it carries.
struct mode_variable : quantity {
  void describe(fields& field) {
    quantity::describe(field);
    field.derived("mode", mode_of(value));
  }
};

/// Command 1, with the mode named.
struct read_primary_variable : hart::read_primary_variable {
  using reply = mode_variable;
};

/// Command 3, with the mode named.
struct read_dynamic_variables : hart::read_dynamic_variables {
  struct reply {
    float loop_current{};
    mode_variable pv{};

    void describe(fields& field) {
      field("loop_current", loop_current, {.unit = "mA"});
      field("pv", pv);
    }
  };
};

/// Command 48.
struct read_additional_status {
  static constexpr command_info info{48,           "read_additional_status",
                                     effect::read, "Reads the faults and the optical self-check",
                                     {},           &model};

  struct reply {
    flags<fault> faults{};
    flags<optical_flag> optical_faults{};
    bool maintenance_required = false;

    void describe(fields& field) {
      field("faults", faults);
      field("optical_faults", optical_faults);
      field.padding(3);
      field("maintenance_required", maintenance_required, {.mask = 0x01});
      field.padding(1);
    }
  };
};

/// Command 133.
struct read_optical_faults {
  static constexpr command_info info{
      133,          "read_optical_faults",
      effect::read, "Reads the optical self-check (COPM) faults and their counts",
      {},           &model};

  struct reply {
    flags<optical_flag> faults{};
    std::array<std::uint16_t, 4> counts{};  ///< Of sensors 1 to 4.

    void describe(fields& field) {
      field("faults", faults);
      field("counts", counts, {.summary = "of sensors 1 to 4"});
    }
  };
};

/// Command 134.
struct clear_optical_faults {
  static constexpr command_info info{134,
                                     "clear_optical_faults",
                                     effect::action,
                                     "Clears the optical self-check (COPM) faults",
                                     {},
                                     &model};
  using reply = no_fields;
};

/// Command 135.
struct reset_alarms {
  static constexpr command_info info{
      135, "reset_alarms", effect::action, "Releases latched warning and alarm relays", {}, &model};
  /// What the plant will see.
  static std::string consequence() {
    return "A relay that a real alarm has latched is released too.";
  }
  using reply = no_fields;
};

/// Command 136. The `alarm_test` procedure makes sure that the test ends.
struct switch_alarm_test {
  static constexpr command_info info{136,
                                     "switch_alarm_test",
                                     hart::effect::action,
                                     "Starts or ends the alarm test, which trips the outputs",
                                     {},
                                     &model};

  bool on = false;

  /// Starting the test is an action; ending it is a write.
  [[nodiscard]] hart::effect effect() const noexcept {
    return on ? hart::effect::action : hart::effect::write;
  }
  void describe(fields& field) { field("on", on); }
  /// What the plant will see.
  [[nodiscard]] std::string consequence() const {
    return on ? "The control system will see a fire until the test is switched off." : "";
  }
  using reply = switch_alarm_test;
};

/// Command 156.
struct read_alarm_test {
  static constexpr command_info info{
      156, "read_alarm_test", effect::read, "Reads whether the alarm test is on", {}, &model};
  using reply = switch_alarm_test;
};

/// Command 138. The `test_lamp` procedure makes sure that the mode is left.
struct switch_test_lamp_mode {
  static constexpr command_info info{
      138,   "switch_test_lamp_mode", hart::effect::action, "Enters or leaves test lamp mode", {},
      &model};

  bool on = false;

  /// Entering the mode is an action; leaving it is a write.
  [[nodiscard]] hart::effect effect() const noexcept {
    return on ? hart::effect::action : hart::effect::write;
  }
  void describe(fields& field) { field("on", on); }
  /// What the plant will see.
  [[nodiscard]] std::string consequence() const {
    return on ? "A real flame may go unreported until the mode is left." : "";
  }
  using reply = switch_test_lamp_mode;
};

/// Command 139.
struct read_test_lamp_mode {
  static constexpr command_info info{
      139, "read_test_lamp_mode", effect::read, "Reads whether test lamp mode is on", {}, &model};
  using reply = switch_test_lamp_mode;
};

/// Command 137.
struct read_temperature {
  static constexpr command_info info{137,          "read_temperature",
                                     effect::read, "Reads the temperature inside the detector",
                                     {},           &model};

  struct reply {
    std::int16_t temperature{};
    hart::unit unit = hart::unit::degrees_celsius;

    void describe(fields& field) {
      field("temperature", temperature);
      field("unit", unit);
    }
  };
};

/// Command 142.
struct read_last_lamp_check {
  static constexpr command_info info{142,          "read_last_lamp_check",
                                     effect::read, "Reads when a test lamp check last passed",
                                     {},           &model};

  struct reply {
    date_time time{};  ///< To the minute.

    void describe(fields& field) { field("time", time, {.layout = "DMYhm"}); }
  };
};

/// Command 167.
struct read_mode {
  static constexpr command_info info{167, "read_mode", effect::read, "Reads the operating mode",
                                     {},  &model};

  struct reply {
    operating_mode mode{};

    void describe(fields& field) { field("mode", mode); }
  };
};

/// Command 168.
struct read_fault {
  static constexpr command_info info{168, "read_fault", effect::read, "Reads the most urgent fault",
                                     {},  &model};

  struct reply {
    fault_cause fault{};

    void describe(fields& field) { field("fault", fault); }
  };
};

/// Command 169.
struct read_supply_voltage {
  static constexpr command_info info{
      169, "read_supply_voltage", effect::read, "Reads the supply voltage", {}, &model};

  struct reply {
    float voltage{};
    hart::unit unit = hart::unit::volts;

    void describe(fields& field) {
      field("voltage", voltage);
      field("unit", unit);
    }
  };
};

/// Command 170.
struct read_analogue_output {
  static constexpr command_info info{170,          "read_analogue_output",
                                     effect::read, "Reads the loop current and percent of range",
                                     {},           &model};
  using reply = read_loop_current::reply;
};

}  // namespace hart::fl4000h
