#pragma once

#include <hart/devices/general_monitors.hpp>
#include <hart/devices/observer_i/codes.hpp>

// Run these with `perform`. The first three fail with `errc::procedure_failed`, and change nothing,
// if the detector is in alarm, cannot hear, or is in another test or calibration.
namespace hart::observer_i {
namespace detail {
inline constexpr std::array<std::string_view, 1> acoustic_cures{"acoustic_fault"};
}  // namespace detail

/// Calibrates against the 1701 tester. The detector itself hears when that is applied, so nobody
/// need answer. Only the detector can end the mode: an interrupt waits for it, a second does not.
struct calibrate {
  static constexpr procedure_info info{"calibrate",
                                       "Calibrates against the 1701 tester",
                                       std::chrono::minutes{10},
                                       &model,
                                       true,
                                       detail::acoustic_cures};

  /// What the plant will see.
  static std::string consequence() {
    return "The detector will report no leak until it has finished, and cannot be stopped.";
  }

  struct outcome {
    calibration_result result{};  ///< `ok` or `adjusted`; anything else is an error.

    void describe(fields& field) { field("result", result); }
  };
  task<outcome> run(session& device, attendant& staff) const;
};

/// Has the detector listen to its own sound source, and fails if it then has an acoustic fault.
/// It ends as `calibrate` does.
struct acoustic_test {
  static constexpr procedure_info info{
      "acoustic-test",       "Runs the acoustic self-test", std::chrono::minutes{2}, &model, true,
      detail::acoustic_cures};

  /// What the plant will see.
  static std::string consequence() {
    return "The detector will report no leak until it has finished, and cannot be stopped.";
  }

  struct outcome {
    float peak_level{};     ///< The highest that was reported from the start of the test.
    bool peak_level_low{};  ///< The test passed, but the detector finds its peak low.

    void describe(fields& field) {
      field("peak_level", peak_level, {.unit = "dB"});
      field("peak_level_low", peak_level_low);
    }
  };
  task<outcome> run(session& device, attendant& staff) const;
};

/// Drives the alarm outputs, which the control system sees as a real alarm. Afterwards it releases
/// a latching relay. A real leak meanwhile fails the test, and the relay is then not released.
struct alarm_test {
  static constexpr procedure_info info{"alarm-test", "Drives the alarm relay and current",
                                       std::chrono::minutes{15}, &model};
  /// Without it the attendant says when to end; with nobody, 5 s.
  std::optional<float_seconds> hold{};

  void describe(fields& field) { field("hold", hold, {.min = 0, .max = 600}); }

  /// What the plant will see.
  static std::string consequence() { return "The control system will see a gas leak alarm."; }

  struct outcome {
    float loop_current{};  ///< In mA during the test, as the detector reported it.
    bool real_alarm{};     ///< Always false, since a leak meanwhile is an error.

    void describe(fields& field) {
      field("loop_current", loop_current, {.unit = "mA"});
      field("real_alarm", real_alarm);
    }
  };
  task<outcome> run(session& device, attendant& staff) const;
};

/// Sets the clock, and reads it back.
using set_clock = general_monitors::set_clock<&model>;

}  // namespace hart::observer_i
