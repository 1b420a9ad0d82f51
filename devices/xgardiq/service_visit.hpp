#pragma once

#include <hart/devices/xgardiq/status.hpp>
#include <hart/model/session.hpp>

namespace hart::xgardiq::detail {

/// Often enough to keep both an unlock and an inhibit from lapsing.
inline constexpr std::chrono::minutes renewal_interval{1};

/// Errors: throws `errc::procedure_failed` if a test current or a relay test is on.
void require_no_test(const status_bits& status);

/// Errors: throws `errc::procedure_failed` if a gas alarm is reaching the outputs.
void require_no_live_alarm(const read_full_status::reply& status);

/// Runs `work` with the detector unlocked, and locks it again if it was locked.
/// Errors: `errc::invalid_value` without a password; `errc::procedure_failed` with a wrong one.
task<> while_unlocked(session& device, attendant& staff, task<> work);

/// Switches the inhibit. Errors: `errc::procedure_failed` if the detector answers otherwise.
task<> send_inhibit(session& device, bool on);

/// Runs `work`, which forces outputs, with the detector unlocked all along. It does not start
/// during an alarm or another test, and puts back an inhibit that it has ended.
task<> while_testing_outputs(session& device, attendant& staff, task<> work);

}  // namespace hart::xgardiq::detail
