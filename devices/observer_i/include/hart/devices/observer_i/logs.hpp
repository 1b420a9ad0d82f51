#pragma once

#include <hart/devices/general_monitors.hpp>
#include <hart/devices/observer_i/codes.hpp>

// The event logs and the times that stamp them. `select_event` chooses the entry that a log shows.
namespace hart::observer_i {

using clear_event_logs = general_monitors::clear_event_logs<&model>;  ///< Command 144.
using write_clock = general_monitors::write_clock<&model>;            ///< Command 149.
using read_clock = general_monitors::read_clock<&model>;              ///< Command 150.
using write_run_time = general_monitors::write_run_time<&model>;      ///< Command 151.
using read_run_time = general_monitors::read_run_time<&model>;        ///< Command 152.
using select_event = general_monitors::select_event<&model>;          ///< Command 154.
using read_event_index = general_monitors::read_event_index<&model>;  ///< Command 155.

/// Command 142.
struct reset_event_flag {
  static constexpr command_info info{142,
                                     "reset_event_flag",
                                     effect::write,
                                     "Clears the flag that an event has happened",
                                     detail::restricted_responses,
                                     &model};
  using reply = no_fields;
};

/// Command 143.
struct read_event_counters {
  static constexpr command_info info{143,          "read_event_counters",
                                     effect::read, "Reads how many events each log has counted",
                                     {},           &model};

  struct reply {
    std::uint16_t alarms{};
    std::uint16_t faults{};
    std::uint16_t maintenance{};
    std::uint16_t calibrations{};

    void describe(fields& field) {
      field.padding(2);
      field("alarms", alarms);
      field("faults", faults);
      field("maintenance", maintenance);
      field("calibrations", calibrations);
    }
  };
};

/// Command 146.
struct read_alarm_event {
  static constexpr command_info info{
      146, "read_alarm_event", effect::read, "Reads an entry of the alarm log", {}, &model};

  struct reply : general_monitors::event_stamp {
    detection_mode detected_by{};
    std::uint8_t peak_level{};

    void describe(fields& field) {
      event_stamp::describe(field);
      field("detected_by", detected_by);
      field("peak_level", peak_level, {.unit = "dB"});
      field.padding(2);
    }
  };
};

/// Command 147.
struct read_fault_event {
  static constexpr command_info info{
      147, "read_fault_event", effect::read, "Reads an entry of the fault log", {}, &model};

  struct reply : general_monitors::event_stamp {
    flags<fault> faults{};

    void describe(fields& field) {
      event_stamp::describe(field);
      field("faults", faults);
    }
  };
};

/// Command 148.
struct read_maintenance_event {
  static constexpr command_info info{148,          "read_maintenance_event",
                                     effect::read, "Reads an entry of the maintenance log",
                                     {},           &model};

  struct reply : general_monitors::event_stamp {
    maintenance_kind kind{};

    void describe(fields& field) {
      event_stamp::describe(field);
      field.padding(2);
      field("kind", kind);
    }
  };
};

/// Command 156.
struct read_calibration_event {
  static constexpr command_info info{156,          "read_calibration_event",
                                     effect::read, "Reads an entry of the calibration log",
                                     {},           &model};

  struct reply : general_monitors::event_stamp {
    calibration_result result{};

    void describe(fields& field) {
      event_stamp::describe(field);
      field("result", result);
    }
  };
};

}  // namespace hart::observer_i
