#include <hart/devices/xgardiq/information.hpp>
#include <hart/devices/xgardiq/procedures.hpp>
#include <hart/model/clean_up.hpp>

#include "service_visit.hpp"

namespace hart::xgardiq {
namespace {

struct relay_step {
  relay_pattern pattern;
  std::string_view relay;
};

constexpr std::array relay_steps{relay_step{relay_pattern::alarm_1_active, "alarm 1"},
                                 relay_step{relay_pattern::alarm_2_active, "alarm 2"},
                                 relay_step{relay_pattern::fault_active, "fault"}};

task<> hold_relay(session& device, attendant& staff, relay_test asked, relay_step step,
                  bool& forced) {
  co_await switching_on(forced, device.execute(test_relays{step.pattern}));
  staff.report({fmt::format("The {} relay is active.", step.relay)});
  auto pause = staff.present() && !asked.hold
                   ? staff.perform(fmt::format("Check that the {} relay has switched.", step.relay))
                   : sleep_for(device.clock(), asked.hold.value_or(float_seconds{5}));
  co_await pause;
}

task<> release_relays(session& device, const bool& forced) {
  if (forced) co_await device.execute(test_relays{relay_pattern::cancel});
}

task<> drive_relays(session& device, attendant& staff, relay_test asked,
                    relay_test::outcome& done) {
  for (const relay_step& step : relay_steps) {
    bool forced = false;
    auto guarded = with_clean_up(
        hold_relay(device, staff, asked, step, forced), release_relays(device, forced),
        "the relays may still be forced, until `call test_relays cancel` or a reset");
    co_await guarded;
    done.driven.push_back(step.pattern);
  }
  staff.report({"The relays are back in service."});
}

}  // namespace

task<relay_test::outcome> relay_test::run(session& device, attendant& staff) const {
  const auto hardware = co_await device.execute(read_hardware{});
  if (!hardware.relays_fitted) throw error{errc::procedure_failed, "no relays are fitted"};
  outcome done;
  co_await detail::while_testing_outputs(device, staff, drive_relays(device, staff, *this, done));
  co_return done;
}

task<loop_test::outcome> loop_test::run(session& device, attendant& staff) const {
  std::optional<outcome> done;
  co_await detail::while_testing_outputs(
      device, staff, hart::detail::store(hart::loop_test::run(device, staff), done));
  co_return *done;
}

task<trim_current::outcome> trim_current::run(session& device, attendant& staff) const {
  std::optional<outcome> done;
  co_await detail::while_testing_outputs(
      device, staff, hart::detail::store(hart::trim_current::run(device, staff), done));
  co_return *done;
}

task<clock_change> set_clock::run(session& device, attendant& staff) const {
  std::optional<clock_change> done;
  co_await detail::while_unlocked(device, staff,
                                  hart::detail::store(hart::set_clock::run(device, staff), done));
  co_return *done;
}

}  // namespace hart::xgardiq
