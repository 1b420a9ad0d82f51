#include "service_visit.hpp"

#include <hart/devices/xgardiq/operations.hpp>
#include <hart/devices/xgardiq/protection.hpp>
#include <hart/model/clean_up.hpp>

namespace hart::xgardiq::detail {
namespace {

task<bool> is_locked(session& device) {
  const auto state = co_await device.execute(read_lock{});
  co_return state.locked;
}

task<> unlock_for(session& device, attendant& staff, password key, bool& unlocked, task<> work) {
  co_await switching_on(unlocked, device.execute(unlock{key}));
  const bool still_locked = co_await is_locked(device);
  if (still_locked) {
    unlocked = false;
    throw error{errc::procedure_failed,
                "the detector stays locked: the password is wrong (upper and lower case differ)"};
  }
  staff.report({"The detector is unlocked."});
  co_await work;
}

// A wrong password is the only way to lock it.
task<> lock_again(session& device, attendant& staff, password key, const bool& unlocked) {
  if (!unlocked) co_return;
  const password wrong{key == password{"-"} ? "+" : "-"};
  co_await device.execute(unlock{wrong});
  const bool locked_now = co_await is_locked(device);
  if (!locked_now) throw error{errc::procedure_failed, "it did not lock"};
  staff.report({"The detector is locked again."});
}

task<> stay_unlocked(session& device) { co_await is_locked(device); }

// Someone may have been slow to type the password.
task<> unless_alarm_has_come(session& device, task<> work) {
  const auto status = co_await device.execute(read_full_status{});
  require_no_live_alarm(status);
  co_await work;
}

task<> put_inhibit_back(session& device, bool was_on) {
  if (!was_on) co_return;
  const auto status = co_await device.execute(read_full_status{});
  if (!status.safety.has(safety_flag::outputs_inhibited)) co_await send_inhibit(device, true);
}

}  // namespace

void require_no_test(const status_bits& status) {
  if (status.operation.has(operation_flag::ramp_active)) {
    throw error{errc::procedure_failed,
                "the loop current is fixed for another test: end that first, with "
                "`call fix_loop_current 0`"};
  }
  if (status.operation.has(operation_flag::alarm_relay_test) ||
      status.operation.has(operation_flag::fault_relay_test)) {
    throw error{
        errc::procedure_failed,
        "the relays are under another test: end that first, with `call test_relays cancel`"};
  }
}

void require_no_live_alarm(const read_full_status::reply& status) {
  if (!status.in_alarm() || status.safety.has(safety_flag::outputs_inhibited)) return;
  throw error{errc::procedure_failed,
              "a gas alarm is on, and this would hide it: clear the gas and acknowledge the alarm, "
              "or, if the reading is known to be false, `call switch_inhibit true` first"};
}

task<> while_unlocked(session& device, attendant& staff, task<> work) {
  const bool was_locked = co_await is_locked(device);
  if (!was_locked) {
    co_await work;
    co_return;
  }
  const std::optional<password> key = staff.key();
  if (!key) {
    throw error{errc::invalid_value,
                "the detector is locked, and no password was given (hartctl reads HART_PASSWORD)"};
  }
  bool unlocked = false;
  auto guarded = with_clean_up(
      unlock_for(device, staff, *key, unlocked, std::move(work)),
      lock_again(device, staff, *key, unlocked),
      fmt::format(
          "the detector may still be unlocked, until {} minutes after the last message to it",
          unlock_lifetime.count()));
  co_await guarded;
}

task<> send_inhibit(session& device, bool on) {
  const auto answered = co_await device.execute(switch_inhibit{on});
  if (answered.inhibited == on) co_return;
  throw error{errc::procedure_failed,
              fmt::format("the detector did not switch its inhibit {}", on ? "on" : "off")};
}

task<> while_testing_outputs(session& device, attendant& staff, task<> work) {
  const auto before = co_await device.execute(read_full_status{});
  require_no_test(before);
  require_no_live_alarm(before);
  auto awake = with_chore(device.clock(), std::move(work), renewal_interval,
                          [&device] { return stay_unlocked(device); });
  auto guarded = with_clean_up(
      std::move(awake), put_inhibit_back(device, before.safety.has(safety_flag::outputs_inhibited)),
      "the inhibit that was on beforehand may have ended: check the status");
  co_await while_unlocked(device, staff, unless_alarm_has_come(device, std::move(guarded)));
}

}  // namespace hart::xgardiq::detail
