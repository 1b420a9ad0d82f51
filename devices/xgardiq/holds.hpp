#pragma once

#include <hart/model/guard.hpp>

// What the procedures switch on, for the guard to switch off again.
namespace hart::xgardiq::detail {

/// The names that a look gives to these holds, whoever has them on.
inline constexpr const char* inhibit_name = "inhibit";
inline constexpr const char* relay_test_name = "relay_test";

/// Unlocks a locked detector, and tells whether it had to.
/// Errors: `errc::invalid_value` without a password; `errc::procedure_failed` with a wrong one.
task<bool> take_unlock(guard& watch);

/// The same before work on the sensor or the outputs.
/// Errors: also `errc::procedure_failed` if the lock has hidden someone else's operation.
task<> unlock_for_work(guard& watch);

/// The inhibit, renewed well before it lapses.
hold inhibit(session& device);

/// The title of the hold that `keep_earlier_inhibit` takes.
inline constexpr const char* earlier_inhibit_title = "the override of the earlier inhibit";

/// For a step that may drop someone else's inhibit: if one is on now, it is put back when this hold
/// ends, unless a real alarm or a fault would be hidden by that. Setting the flag that is returned
/// calls this off.
task<std::shared_ptr<bool>> keep_earlier_inhibit(guard& watch);

/// Runs `test`, which holds the output of this name. An inhibit
/// that the test has dropped is put back, but not one that its owner has ended meanwhile.
task<> test_output(guard& watch, std::string name, task<> test);

}  // namespace hart::xgardiq::detail
