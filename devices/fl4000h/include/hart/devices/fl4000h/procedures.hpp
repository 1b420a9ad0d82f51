#pragma once

#include <hart/devices/fl4000h/codes.hpp>
#include <hart/devices/general_monitors.hpp>

namespace hart::fl4000h {
namespace detail {
inline constexpr std::array<std::string_view, 5> lamp_cures{
    "optical_fault", "sensor_1_fault", "sensor_2_fault", "sensor_3_fault", "sensor_4_fault"};
}  // namespace detail

/// Trips the warning and alarm outputs, which the control system sees as a fire. It starts only on
/// a detector that is ready. Afterwards it releases the relays that the test has latched. A real
/// flame meanwhile fails the test, and no relay is then released.
struct alarm_test {
  static constexpr procedure_info info{"alarm-test",
                                       "Trips the warning and alarm outputs for a while",
                                       std::chrono::minutes{10}, &model};
  /// Without it the attendant says when to end; with nobody, 5 s.
  std::optional<float_seconds> hold{};

  void describe(fields& field) {
    field("hold", hold, {.min = 0, .max = 300, .summary = "how long the outputs stay tripped"});
  }

  /// What the plant will see.
  static std::string consequence() {
    return "The control system will see a flame warning and a flame alarm.";
  }

  struct outcome {
    bool relays_reset = false;  ///< The test had latched a relay.

    void describe(fields& field) { field("relays_reset", relays_reset); }
  };
  task<outcome> run(session& device, attendant& staff) const;
};

/// Enters test lamp mode, and waits until the detector sees the lamp. Meanwhile the lamp may trip
/// the outputs, and a real flame may go unreported. It then waits a minute for the lamp to go out,
/// and leaves the mode. What is still seen by then counts as a real flame, and is an error.
struct test_lamp {
  static constexpr procedure_info info{
      "test-lamp",
      "Checks that a test lamp is seen, which may trip the outputs",
      std::chrono::seconds{150},
      &model,
      true,
      detail::lamp_cures};

  /// What the plant will see.
  static std::string consequence() {
    return "A real flame will be taken for the lamp, and may go unreported meanwhile.";
  }

  struct outcome {
    date_time last_check{};  ///< The latest pass on the detector's own record, by its clock.

    void describe(fields& field) { field("last_check", last_check); }
  };
  task<outcome> run(session& device, attendant& staff) const;
};

/// Sets the clock, and reads it back.
using set_clock = general_monitors::set_clock<&model>;

}  // namespace hart::fl4000h
