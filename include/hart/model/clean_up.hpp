#pragma once

#include <hart/model/task.hpp>

// For writing procedures that leave nothing switched on. A task starts only when it is awaited, so
// a clean-up can be made beforehand, and look at what the work has noted by reference.
namespace hart {

/// Awaits a request that switches something on. `may_be_on` is set first, and put back only if the
/// request surely did nothing: it was bad input, or the device refused it. A device that stays busy
/// may have carried out an earlier try, whose reply was lost.
template <class T>
task<T> switching_on(bool& may_be_on, task<T> request) {
  co_await throw_if_interrupted();
  const bool before = std::exchange(may_be_on, true);
  try {
    co_return co_await request;
  } catch (const error& failure) {
    if (failure.kind() == error_kind::bad_input || failure.code() == errc::refused) {
      may_be_on = before;
    }
    throw;
  }
}

/// Runs `work` and then, on every way out, `clean_up`, deaf to interrupts and outer time limits.
/// `left_on` says what may still be on if that fails, and until when. Calls may nest.
/// Errors: those of `work`; if `clean_up` fails, `errc::not_restored` with `left_on` and both
/// causes. A clean-up that throws `not_restored` itself supplies its own words instead.
task<> with_clean_up(task<> work, task<> clean_up, std::string left_on);

/// Runs `work`, and `chore` each time that `interval` passes meanwhile: to renew an inhibit while
/// someone is being asked. Errors: those of `work`; those of `chore`, once `work` has been stopped.
task<> with_chore(scheduler& clock, task<> work, duration interval, std::function<task<>()> chore);

}  // namespace hart
