#include <hart/commands/response_codes.hpp>

#include "excalibur_7000/parts.hpp"

namespace hart::detail::excalibur {
namespace {

held_output fixed_current_of(const session& device) {
  // HART 5 flags the parked current of multidrop in the same way, and cannot be asked its address.
  return {held_output::test_current,
          fmt::format("the loop current is fixed, until `call fix_loop_current 0` releases it{}",
                      device.identity().address
                          ? ""
                          : " (if the device is in multidrop, choose it by its polling address)")};
}

task<> note_controller(session& device, safety_state& seen) {
  const auto pid = co_await attempt(device.execute(excalibur_7000::read_pid{}));
  // The controller is an option.
  if (pid.error().response_code() == response_code::not_implemented) co_return;
  if (pid.error().code() == errc::refused || pid.error().code() == errc::malformed_reply) {
    seen.controller_in_automatic = true;
    seen.cautions.push_back(fmt::format(
        "The controller's state is unknown, and counts as automatic: {}.", pid.error()));
    co_return;
  }
  seen.controller_in_automatic = pid.value().state != excalibur_7000::pid_state::off;
  if (seen.controller_in_automatic) {
    seen.cautions.emplace_back(
        "The loop current is the controller's output, so a test current moves the valve or pump "
        "that it drives.");
  }
}

}  // namespace

// It signals no gas or flame, so a fault or an unknown alarm is only a caution.
task<safety_state> look(session& device, const safety_state* /*before*/) {
  const status_report status = co_await read_status(device);
  safety_state seen{.alarms = status.alarms, .is_detector = false};
  for (const condition& each : status.conditions) {
    if (each.name == "loop_current_fixed") {
      seen.held.push_back(fixed_current_of(device));
    } else if (each.category == health::failure || each.name == "additional_status_unknown") {
      seen.cautions.push_back(each.description);
    }
  }
  co_await note_controller(device, seen);
  co_return seen;
}

}  // namespace hart::detail::excalibur
