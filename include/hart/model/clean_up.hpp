#pragma once

#include <hart/model/task.hpp>

// For writing procedures that leave nothing switched on. A task starts only when it is awaited, so
// a clean-up can be made beforehand, and look at what the work has noted by reference.
namespace hart {

namespace detail {

task<> run_switching_on(bool& may_be_on, untyped_task request);

}  // namespace detail

/// Awaits a request that switches something on. `may_be_on` is set first, and put back only if the
/// request surely did nothing: it was bad input, or the device refused it. A device that stays busy
/// may have carried out an earlier try, whose reply was lost.
template <class T>
task<T> switching_on(bool& may_be_on, task<T> request) {
  void* const outcome = request.outcome_address();
  return {detail::run_switching_on(may_be_on, std::move(request)), outcome};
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
