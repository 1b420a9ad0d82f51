#pragma once

#include <hart/devices/fl4000h/codes.hpp>
#include <hart/devices/general_monitors.hpp>

namespace hart::fl4000h {

using clear_event_logs = general_monitors::clear_event_logs<&model>;  ///< Command 144.
using write_clock = general_monitors::write_clock<&model>;            ///< Command 149.
using read_clock = general_monitors::read_clock<&model>;              ///< Command 150.
using write_run_time = general_monitors::write_run_time<&model>;      ///< Command 151.
using read_run_time = general_monitors::read_run_time<&model>;        ///< Command 152.
using select_event = general_monitors::select_event<&model>;          ///< Command 154.
using read_event_index = general_monitors::read_event_index<&model>;  ///< Command 155.

/// Command 143.
struct read_event_counters {
  static constexpr command_info info{143,          "read_event_counters",
                                     effect::read, "Reads how many events each log has counted",
                                     {},           &model};

  struct reply {
    std::uint16_t warnings{};
    std::uint16_t alarms{};
    std::uint16_t faults{};
    std::uint16_t maintenance{};

    void describe(fields& field) {
      field("warnings", warnings);
      field("alarms", alarms);
      field("faults", faults);
      field("maintenance", maintenance);
    }
  };
};

/// Command 145.
struct read_warning_event {
  static constexpr command_info info{145,          "read_warning_event",
                                     effect::read, "Reads the selected entry of the warning log",
                                     {},           &model};
  using reply = general_monitors::event_stamp;
};

/// Command 146.
struct read_alarm_event {
  static constexpr command_info info{146,          "read_alarm_event",
                                     effect::read, "Reads the selected entry of the alarm log",
                                     {},           &model};
  using reply = general_monitors::event_stamp;
};

/// Command 147.
struct read_fault_event {
  static constexpr command_info info{147,          "read_fault_event",
                                     effect::read, "Reads the selected entry of the fault log",
                                     {},           &model};

  struct reply : general_monitors::event_stamp {
    fault_cause cause{};

    void describe(fields& field) {
      event_stamp::describe(field);
      field("cause", cause);
    }
  };
};

/// What a maintenance entry records.
enum class maintenance_cause : std::uint8_t { unknown, test_lamp_check };
BOOST_DESCRIBE_ENUM(maintenance_cause, unknown, test_lamp_check)

/// Command 148.
struct read_maintenance_event {
  static constexpr command_info info{
      148,          "read_maintenance_event",
      effect::read, "Reads the selected entry of the maintenance log",
      {},           &model};

  struct reply : general_monitors::event_stamp {
    std::uint16_t code{};  ///< One byte or two on the wire.

    /// Codes 0 and 1 are both taken for a test lamp check.
    [[nodiscard]] maintenance_cause cause() const noexcept {
      return code <= 1 ? maintenance_cause::test_lamp_check : maintenance_cause::unknown;
    }
    void describe(fields& field) {
      event_stamp::describe(field);
      field("code", code, {.size = field.bytes_left() == 1U ? 1U : 2U});
      field.derived("cause", cause());
    }
  };
};

/// Command 153.
struct read_power_cycled {
  static constexpr command_info info{
      153,          "read_power_cycled",
      effect::read, "Reads whether power was lost since the clock was set",
      {},           &model};

  struct reply {
    bool power_cycled = false;

    void describe(fields& field) { field("power_cycled", power_cycled); }
  };
};

}  // namespace hart::fl4000h
