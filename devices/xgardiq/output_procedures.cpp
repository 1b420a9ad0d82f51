#include <hart/devices/xgardiq/information.hpp>
#include <hart/devices/xgardiq/procedures.hpp>
#include <hart/model/setting.hpp>

#include "holds.hpp"

namespace hart::xgardiq {
namespace {

struct relay_step {
  relay_pattern pattern;
  std::string_view relay;
};

constexpr std::array relay_steps{relay_step{relay_pattern::alarm_1_active, "alarm 1"},
                                 relay_step{relay_pattern::alarm_2_active, "alarm 2"},
                                 relay_step{relay_pattern::fault_active, "fault"}};

constexpr const char* relay_test_title = "the relay test";

task<> force_relay(guard& watch, relay_test asked, relay_step step) {
  session& device = watch.device();
  auto next = watch.take(
      {.title = relay_test_title,
       .name = detail::relay_test_name,
       .switch_on = [&device, step] { return send(device, test_relays{step.pattern}); },
       .switch_off = [&device] { return send(device, test_relays{relay_pattern::cancel}); },
       .if_left = "the relays may still be forced, until `call test_relays cancel` or a reset"});
  co_await next;
  watch.staff().report({fmt::format("The {} relay is active.", step.relay)});
  next = watch.pause(asked.hold, fmt::format("Check that the {} relay has switched.", step.relay));
  co_await next;
}

task<relay_test::outcome> drive_relays(guard& watch, relay_test asked) {
  const auto hardware = co_await watch.device().execute(read_hardware{});
  if (!hardware.relays_fitted) throw error{errc::procedure_failed, "no relays are fitted"};
  co_await detail::unlock_for_work(watch);
  relay_test::outcome done;
  for (const relay_step& step : relay_steps) {
    auto next =
        detail::test_output(watch, detail::relay_test_name, force_relay(watch, asked, step));
    co_await next;
    // Whether a test of the fault relay ends one of the alarm relays is not documented.
    next = watch.release(relay_test_title);
    co_await next;
    next = watch.release(detail::earlier_inhibit_title);
    co_await next;
    done.driven.push_back(step.pattern);
  }
  watch.staff().report({"The relays are back in service."});
  co_return done;
}

template <class Generic>
task<typename Generic::outcome> drive_current(guard& watch, Generic steps) {
  co_await detail::unlock_for_work(watch);
  std::optional<typename Generic::outcome> done;
  auto testing =
      detail::test_output(watch, held_output::test_current,
                          hart::detail::store(steps.run(watch.device(), watch.staff()), done));
  co_await testing;
  co_return *done;
}

task<clock_change> unlock_and_set_clock(guard& watch, hart::set_clock steps) {
  co_await detail::take_unlock(watch);
  co_return co_await steps.run(watch.device(), watch.staff());
}

}  // namespace

task<relay_test::outcome> relay_test::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, drive_relays, *this);
}

task<loop_test::outcome> loop_test::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, drive_current<hart::loop_test>, *this);
}

task<trim_current::outcome> trim_current::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, drive_current<hart::trim_current>, *this);
}

task<clock_change> set_clock::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, unlock_and_set_clock, *this);
}

}  // namespace hart::xgardiq
