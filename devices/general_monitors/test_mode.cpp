#include "general_monitors/test_mode.hpp"

#include <hart/model/clean_up.hpp>

namespace hart::general_monitors::detail {
namespace {

// A detector may answer a moment before it changes its mode.
task<bool> becomes(session& device, const test_mode& mode, bool wanted) {
  for (int looks_left = 3;; --looks_left) {
    const bool on = co_await mode.is_on();
    if (on == wanted || looks_left == 0) co_return on == wanted;
    co_await sleep_for(device.clock(), std::chrono::seconds{1});
  }
}

task<> start_and_work(session& device, attendant& staff, const test_mode& mode, bool& may_be_on,
                      task<> work) {
  const result<void> sent = co_await attempt(switching_on(may_be_on, mode.set(true)));
  if (sent.error().code() != errc::outcome_unknown) sent.value();
  const result<bool> started = co_await attempt(becomes(device, mode, true));
  if (!started.has_value() || !*started) {
    sent.value();
    started.value();
    throw error{errc::procedure_failed,
                fmt::format("the device accepted {}, but did not start it", mode.name)};
  }
  staff.report({fmt::format("Started {}.", mode.name)});
  co_await work;
}

task<> end_test_mode(session& device, attendant& staff, const test_mode& mode,
                     const bool& may_be_on) {
  if (!may_be_on) co_return;
  const result<void> sent = co_await attempt(mode.set(false));
  const bool ended = co_await becomes(device, mode, false);
  if (!ended) {
    sent.value();
    throw error{errc::procedure_failed, "the device did not end it when asked"};
  }
  staff.report({fmt::format("Ended {}.", mode.name)});
}

}  // namespace

task<> in_test_mode(session& device, attendant& staff, test_mode mode, task<> work) {
  const bool on_before = co_await mode.is_on();
  if (on_before) {
    staff.report({fmt::format("Found {} on already: it stays on.", mode.name)});
    co_await work;
    co_return;
  }
  bool may_be_on = false;
  auto guarded = with_clean_up(
      start_and_work(device, staff, mode, may_be_on, std::move(work)),
      end_test_mode(device, staff, mode, may_be_on),
      fmt::format("{} may still be on, until it is ended with `{}`", mode.name, mode.off_command));
  co_await guarded;
}

task<> hold_test(session& device, attendant& staff, std::optional<float_seconds> hold,
                 std::string instruction) {
  const auto span = std::chrono::round<duration>(hold.value_or(float_seconds{5}));
  auto pause = staff.present() && !hold ? staff.perform(std::move(instruction))
                                        : sleep_for(device.clock(), span);
  co_await pause;
}

}  // namespace hart::general_monitors::detail
