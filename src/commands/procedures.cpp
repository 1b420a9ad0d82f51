#include <hart/commands/common_practice.hpp>
#include <hart/commands/procedures.hpp>
#include <hart/commands/universal.hpp>
#include <hart/model/guard.hpp>

namespace hart {
namespace {

task<> send_current(session& device, float current, std::shared_ptr<float> driven) {
  const auto fixed = co_await device.execute(fix_loop_current{current});
  *driven = fixed.current;
}

task<> release_current(session& device) {
  request releasing = make_request(fix_loop_current{0});
  releasing.effect = effect::write;  // Better twice than not at all.
  auto sending = device.call(any_command::of<fix_loop_current>(), releasing);
  co_await sending;
}

// Gives the current that the device says it drives.
task<float> fix_current(guard& watch, float current) {
  session& device = watch.device();
  const auto driven = std::make_shared<float>();
  auto taking = watch.take(
      {.title = "the test current",
       .name = held_output::test_current,
       .switch_on = [&device, current, driven] { return send_current(device, current, driven); },
       .switch_off = [&device] { return release_current(device); },
       .if_left = "the loop current may still be fixed, until it is released with "
                  "`call fix_loop_current 0` or the device is reset",
       .confirm = false});
  co_await taking;
  co_return *driven;
}

task<loop_test::outcome> drive_currents(guard& watch, loop_test asked) {
  loop_test::outcome done;
  for (const float current : asked.currents) {
    const float driven = co_await fix_current(watch, current);
    watch.staff().report(
        {fmt::format("The loop current is fixed at {} mA.", driven),
         static_cast<double>(done.driven.size()) / static_cast<double>(asked.currents.size())});
    done.driven.push_back(driven);
    auto pause = watch.pause(asked.hold, fmt::format("Check that the loop shows {} mA.", driven));
    co_await pause;
  }
  co_return done;
}

task<> read_meter(attendant& staff, trim_current& readings, std::optional<float>& reading) {
  while (!reading) {
    auto asking = staff.measure("What does the meter read?", "mA");
    reading = co_await asking;
    try {
      encode(readings);
    } catch (const error& implausible) {
      staff.report({implausible.what()});
      reading.reset();
    }
  }
}

task<trim_current> trim_both_ends(guard& watch, trim_current readings) {
  attendant& staff = watch.staff();
  co_await fix_current(watch, 4);
  staff.report({"The loop current is fixed at 4 mA.", 0});
  co_await read_meter(staff, readings, readings.at_4);
  co_await watch.device().execute(trim_current_zero{*readings.at_4});
  watch.if_it_fails("4 mA is trimmed, so run trim-current again to finish.");
  co_await fix_current(watch, 20);
  staff.report({"4 mA is trimmed. The loop current is fixed at 20 mA.", 0.5});
  co_await read_meter(staff, readings, readings.at_20);
  co_await watch.device().execute(trim_current_gain{*readings.at_20});
  watch.if_it_fails("Both ends are trimmed.");
  co_return readings;
}

task<date_time> read_standard_clock(session& device) {
  const auto shown = co_await device.execute(read_clock{});
  co_return shown.time;
}

task<> write_standard_clock(session& device, date_time time) {
  co_await device.execute(write_clock{clock_mode::set, time});
}

}  // namespace

std::string loop_test::consequence() const {
  return fmt::format(
      "The loop current will be fixed at {} mA. The control system will see these as real values.",
      fmt::join(currents, " mA, then "));
}

task<loop_test::outcome> loop_test::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, drive_currents, *this);
}

std::string trim_current::consequence() { return loop_test{{4, 20}}.consequence(); }

task<trim_current> trim_current::run(session& device, attendant& staff) const {
  if (!staff.present() && (!at_4 || !at_20)) {
    throw error{errc::invalid_value, "nobody can be asked to read the meter: give at_4 and at_20"};
  }
  co_return co_await under_guard(device, staff, info, trim_both_ends, *this);
}

task<clock_change> set_clock::run(session& device, attendant& /*staff*/) const {
  return set_and_check_clock(
      device.clock(),
      {[&device] { return read_standard_clock(device); },
       [&device](date_time wanted) { return write_standard_clock(device, wanted); }},
      time);
}

}  // namespace hart
