#include "holds.hpp"

#include <hart/devices/xgardiq/protection.hpp>
#include <hart/model/clean_up.hpp>

#include "timed_operation.hpp"

namespace hart::xgardiq::detail {
namespace {

task<bool> is_locked(session& device) {
  const auto state = co_await device.execute(read_lock{});
  co_return state.locked;
}

task<> send_password(guard& watch, password key) {
  co_await watch.device().execute(unlock{key});
  const bool still_locked = co_await is_locked(watch.device());
  if (still_locked) {
    throw error{errc::procedure_failed,
                "the detector stays locked: the password is wrong (upper and lower case differ)"};
  }
  watch.staff().report({"The detector is unlocked."});
}

// A wrong password is the only way to lock it.
task<> lock_again(guard& watch, password key) {
  bool locked_now = co_await is_locked(watch.device());
  if (locked_now) co_return;
  const password wrong{key == password{"-"} ? "+" : "-"};
  co_await watch.device().execute(unlock{wrong});
  locked_now = co_await is_locked(watch.device());
  if (!locked_now) throw error{errc::procedure_failed, "it did not lock"};
  watch.staff().report({"The detector is locked again."});
}

task<> send_inhibit(session& device, bool on) {
  const auto answered = co_await device.execute(switch_inhibit{on});
  if (answered.inhibited == on) co_return;
  throw error{errc::procedure_failed,
              fmt::format("the detector did not switch its inhibit {}", on ? "on" : "off")};
}

task<> put_inhibit_back(guard& watch, std::shared_ptr<bool> called_off) {
  if (*called_off || watch.saw_alarm()) co_return;
  co_await watch.look();
  const safety_state& seen = watch.state();
  const bool sees = seen.blind.empty() && seen.alarms_unknown.empty();
  if (watch.saw_alarm() || !sees || seen.holds(inhibit_name)) co_return;
  co_await send_inhibit(watch.device(), true);
  watch.staff().report({fmt::format("The earlier inhibit is back on, for another {} minutes.",
                                    override_lifetime.count())});
  co_await watch.look();  // The next step must know that it is there to keep.
}

}  // namespace

task<bool> take_unlock(guard& watch) {
  const bool was_locked = co_await is_locked(watch.device());
  if (!was_locked) co_return false;
  const std::optional<password> given = watch.staff().key();
  if (!given) {
    throw error{errc::invalid_value,
                "the detector is locked, and no password was given (hartctl reads HART_PASSWORD)"};
  }
  // It needs no renewal, since each of the guard's looks keeps the detector unlocked.
  auto taking = watch.take(
      {.title = "the unlock",
       .switch_on = [&watch, key = *given] { return send_password(watch, key); },
       .switch_off = [&watch, key = *given] { return lock_again(watch, key); },
       .if_left = fmt::format(
           "the detector may still be unlocked, until {} minutes after the last message to it",
           unlock_lifetime.count())});
  co_await taking;
  co_return true;
}

task<> unlock_for_work(guard& watch) {
  const bool was_locked = co_await take_unlock(watch);
  if (!was_locked) co_return;
  const std::optional<held_output> running = co_await running_operation(watch.device());
  if (running) {
    throw error{errc::procedure_failed, "another test is running: " + running->description};
  }
  co_await watch.look();
}

hold inhibit(session& device) {
  return {.title = "the inhibit",
          .name = inhibit_name,
          .switch_on = [&device] { return send_inhibit(device, true); },
          .switch_off = [&device] { return send_inhibit(device, false); },
          .if_left =
              "gas raises no alarm until then, so remove any test gas, and end it with "
              "`call switch_inhibit false`",
          .renew_every = std::chrono::minutes{1},
          .lapses_after = override_lifetime};
}

task<std::shared_ptr<bool>> keep_earlier_inhibit(guard& watch) {
  const auto called_off = std::make_shared<bool>(false);
  if (!watch.state().holds(inhibit_name)) co_return called_off;
  auto taking = watch.take(
      {.title = earlier_inhibit_title,
       .switch_on = throw_if_interrupted,
       .switch_off = [&watch, called_off] { return put_inhibit_back(watch, called_off); },
       .if_left = "that inhibit may have ended, so check the status"});
  co_await taking;
  co_return called_off;
}

task<> test_output(guard& watch, std::string name, task<> test) {
  if (!watch.state().holds(inhibit_name)) co_return co_await test;
  const std::shared_ptr<bool> called_off = co_await keep_earlier_inhibit(watch);
  bool survived = false;
  // An inhibit that was seen beside the test, and then went, was not dropped by the test.
  const auto follow = [&] {
    const safety_state& seen = watch.state();
    if (seen.holds(name)) {
      survived = survived || seen.holds(inhibit_name);
      *called_off = survived && !seen.holds(inhibit_name);
    }
    return throw_if_interrupted();
  };
  auto testing =
      with_chore(watch.device().clock(), std::move(test), std::chrono::milliseconds{250}, follow);
  co_await testing;
}

}  // namespace hart::xgardiq::detail
