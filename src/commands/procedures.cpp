#include <hart/commands/common_practice.hpp>
#include <hart/commands/procedures.hpp>
#include <hart/commands/universal.hpp>
#include <hart/model/clean_up.hpp>
#include <hart/model/session.hpp>

namespace hart {
namespace {

// The loop current, while a procedure has it.
class borrowed_current {
 public:
  borrowed_current(session& device, attendant& staff) : device_{device}, staff_{staff} {}

  task<> during(task<> work) {
    const auto before = co_await device_.execute(read_loop_current{});
    if (flags<device_status>{before.outcome.device_status}.has(device_status::loop_current_fixed)) {
      bool for_a_test = true;
      if (const auto& ask = device_.plugin().holds_test_current) for_a_test = co_await ask(device_);
      if (for_a_test) fixed_before_ = before.loop_current;
    }
    auto guarded = with_clean_up(std::move(work), give_back(),
                                 "the loop current may still be fixed, until it is released with "
                                 "`call fix_loop_current 0` or the device is reset");
    co_await guarded;
  }

  task<float> fix(float current) {
    const auto fixed = co_await switching_on(taken_, device_.execute(fix_loop_current{current}));
    co_return fixed.current;
  }

 private:
  task<> give_back() {
    if (!taken_) co_return;
    request restoring = make_request(fix_loop_current{fixed_before_});
    restoring.effect = effect::write;  // Better twice than not at all.
    auto sending = device_.call(any_command::of<fix_loop_current>(), restoring);
    co_await sending;
    staff_.report({fixed_before_ == 0 ? "The loop current follows the process again."
                                      : fmt::format("The loop current stays fixed at {} mA, as it "
                                                    "was beforehand.",
                                                    fixed_before_)});
  }

  session& device_;
  attendant& staff_;
  float fixed_before_ = 0;
  bool taken_ = false;
};

task<> drive_currents(loop_test asked, session& device, attendant& staff, borrowed_current& loop,
                      loop_test::outcome& done) {
  for (const float current : asked.currents) {
    const float driven = co_await loop.fix(current);
    staff.report(
        {fmt::format("The loop current is fixed at {} mA.", driven),
         static_cast<double>(done.driven.size()) / static_cast<double>(asked.currents.size())});
    done.driven.push_back(driven);
    const auto hold = std::chrono::round<duration>(asked.hold.value_or(float_seconds{5}));
    auto pause = staff.present() && !asked.hold
                     ? staff.perform(fmt::format("Check that the loop shows {} mA.", driven))
                     : sleep_for(device.clock(), hold);
    co_await pause;
  }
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

task<> trim_both_ends(session& device, attendant& staff, borrowed_current& loop,
                      trim_current& readings) {
  co_await loop.fix(4);
  staff.report({"The loop current is fixed at 4 mA.", 0});
  co_await read_meter(staff, readings, readings.at_4);
  co_await device.execute(trim_current_zero{*readings.at_4});
  co_await loop.fix(20);
  staff.report({"4 mA is trimmed. The loop current is fixed at 20 mA.", 0.5});
  co_await read_meter(staff, readings, readings.at_20);
  co_await device.execute(trim_current_gain{*readings.at_20});
}

task<date_time> read_standard_clock(session& device) {
  const auto shown = co_await device.execute(read_clock{});
  co_return shown.time;
}

task<> write_standard_clock(session& device, date_time time) {
  co_await device.execute(write_clock{clock_mode::set, time});
}

}  // namespace

task<loop_test::outcome> loop_test::run(session& device, attendant& staff) const {
  borrowed_current loop{device, staff};
  outcome done;
  co_await loop.during(drive_currents(*this, device, staff, loop, done));
  co_return done;
}

task<trim_current> trim_current::run(session& device, attendant& staff) const {
  if (!staff.present() && (!at_4 || !at_20)) {
    throw error{errc::invalid_value, "nobody can be asked to read the meter: give at_4 and at_20"};
  }
  borrowed_current loop{device, staff};
  trim_current readings = *this;
  co_await loop.during(trim_both_ends(device, staff, loop, readings));
  co_return readings;
}

task<clock_change> set_clock::run(session& device, attendant& /*staff*/) const {
  return set_and_check_clock(
      device.clock(),
      {[&device] { return read_standard_clock(device); },
       [&device](date_time wanted) { return write_standard_clock(device, wanted); }},
      time);
}

}  // namespace hart
