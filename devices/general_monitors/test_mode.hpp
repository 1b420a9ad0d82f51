#pragma once

#include <hart/model/session.hpp>

namespace hart::general_monitors::detail {

/// A mode that one command switches on and off, such as the alarm test.
struct test_mode {
  std::string name;         ///< As in "the alarm test".
  std::string off_command;  ///< What ends it by hand, as in "call switch_alarm_test false".
  std::function<task<bool>()> is_on;
  std::function<task<>(bool)> set;
};

/// Switches the mode on, runs `work`, and switches it off on every way out; each switch is checked
/// by `is_on`. A mode that was on beforehand is left alone.
/// Errors: those of `with_clean_up`; `errc::procedure_failed` if the mode does not start.
task<> in_test_mode(session& device, attendant& staff, test_mode mode, task<> work);

/// Waits for `hold`. Without it, until the attendant has done as instructed; with nobody, for 5 s.
task<> hold_test(session& device, attendant& staff, std::optional<float_seconds> hold,
                 std::string instruction);

}  // namespace hart::general_monitors::detail
