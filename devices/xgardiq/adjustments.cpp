#include <hart/commands/universal.hpp>
#include <hart/devices/xgardiq/procedures.hpp>

#include "gas_choice.hpp"
#include "holds.hpp"
#include "timed_operation.hpp"

#include <cmath>
#include <deque>

// The zero and the calibration.
namespace hart::xgardiq {
namespace {

using detail::timed_operation;

constexpr std::chrono::seconds reading_interval{1};
constexpr std::chrono::seconds steady_span{10};
constexpr std::chrono::minutes longest_wait{5};
constexpr unsigned readings_after_zero = 3;
constexpr float any_level = std::numeric_limits<float>::infinity();

// How far from zero a reading may be when nobody vouches for it, as a share of the lowest alarm
// threshold. For air, it is the share at which the detector's own bump test says that gas is there.
constexpr float air_reach = 0.2F;
constexpr float nitrogen_reach = 0.05F;
constexpr float zero_noise = 0.125F;  // Of that reach.

// For test gas, as shares of its level.
constexpr float gas_noise = 0.01F;
constexpr float least_movement = 0.1F;

// A reading that moves by this many times its noise is no longer of the same gas.
constexpr float disturbance = 4;

/// The readings at which an adjustment may begin.
struct plateau {
  float least = -any_level;
  float most = any_level;
  float noise = 0;
  float goal = 0;
  text unit;

  [[nodiscard]] std::string in_units(float level) const {
    return fmt::format("{:.5g} {}", level, unit);
  }
  [[nodiscard]] bool is_disturbed(float level, float expected) const {
    return !(std::abs(level - expected) <= disturbance * noise);
  }
};

task<float> unsuppressed_level(session& device) {
  const auto measured = co_await device.execute(read_dynamic_variables{});
  co_return measured.qv.value_or(measured.pv).value;
}

task<float> await_steady(guard& watch, const plateau& wanted) {
  scheduler& clock = watch.device().clock();
  const time_point deadline = clock.now() + longest_wait;
  std::deque<std::pair<time_point, float>> recent;
  for (;;) {
    const float now = co_await unsuppressed_level(watch.device());
    watch.staff().report(
        {fmt::format("Waiting for a steady reading: {}", wanted.in_units(now)), {}, true});
    const auto strays = [&](const auto& then) {
      return std::abs(then.second - now) > wanted.noise;
    };
    while (std::ranges::any_of(recent, strays)) recent.pop_front();
    recent.emplace_back(clock.now(), now);
    const bool in_reach = now >= wanted.least && now <= wanted.most;
    if (!in_reach) recent.clear();
    if (!recent.empty() && clock.now() - recent.front().first >= steady_span) co_return now;
    if (clock.now() >= deadline) {
      throw error{
          errc::procedure_failed,
          fmt::format("the reading did not steady near {} within {} minutes, and is {}: "
                      "check the gas and its flow",
                      wanted.in_units(wanted.goal), longest_wait.count(), wanted.in_units(now))};
    }
    co_await sleep_for(clock, reading_interval);
  }
}

error disturbed_by(const plateau& wanted, float level) {
  return error{
      errc::procedure_failed,
      fmt::format("the reading moved to {} when it had to be steady", wanted.in_units(level))};
}

task<adjustment> adjust(guard& watch, timed_operation::kind which, const plateau& wanted) {
  session& device = watch.device();
  const bool is_zero = which == timed_operation::kind::zero;
  const char* const doing = is_zero ? "Zeroing" : "Calibrating";
  adjustment done{.unit = wanted.unit};
  done.before = co_await await_steady(watch, wanted);
  watch.staff().report(
      {fmt::format("{} at a reading of {}.", doing, wanted.in_units(done.before))});

  const auto running = std::make_shared<timed_operation>(device, which);
  auto starting = running->start(
      watch,
      is_zero ? make_request(zero_reading{operation::start})
              : make_request(calibrate_reading{operation::start, wanted.goal}),
      fmt::format("If other gas was at the sensor, the {0} may have taken the gas in, and the "
                  "detector may now read too low: check the area with another instrument, and then "
                  "repeat the {0}.",
                  is_zero ? "zero" : "calibration"));
  co_await starting;
  std::optional<float> stray;
  while (running->under_way()) {
    watch.staff().report({doing, running->completed(), true});
    co_await sleep_for(device.clock(), reading_interval / 2.0);
    const float level = co_await unsuppressed_level(device);
    // Only a level that was read before the end is still on the old scale.
    const bool goes_on = co_await running->poll();
    if (goes_on && wanted.is_disturbed(level, done.before)) stray = level;
  }
  done.after = co_await unsuppressed_level(device);
  co_await running->finish(watch);
  if (stray) throw disturbed_by(wanted, *stray);
  done.calibration_required = running->verdict() == calibration_now_required;
  watch.staff().report({done.calibration_required
                            ? "The detector accepted it, and needs a calibration."
                            : "The detector accepted it."});
  co_return done;
}

// Gas that came in the last moment of a zero shows only afterwards, and too low to raise an alarm.
task<> check_zero_holds(session& device, const plateau& wanted) {
  for (unsigned count = 0; count < readings_after_zero; ++count) {
    if (count != 0) co_await sleep_for(device.clock(), reading_interval);
    const float level = co_await unsuppressed_level(device);
    if (wanted.is_disturbed(level, 0)) throw disturbed_by(wanted, level);
  }
}

task<plateau> plateau_for_zero(guard& watch, bool in_nitrogen) {
  float lowest_threshold = any_level;
  for (const alarm_gauge& each : watch.state().gauges) {
    lowest_threshold = std::min(lowest_threshold, each.on);
  }
  const float reach = lowest_threshold * (in_nitrogen ? nitrogen_reach : air_reach);
  const auto sensor = co_await watch.device().execute(read_sensor{});
  // A reading below zero is never gas.
  plateau wanted{.most = reach, .noise = zero_noise * reach, .unit = sensor.unit};
  if (!watch.staff().present()) co_return wanted;
  // An operator vouches for the air as it is now, and not for gas that comes later.
  const float drift = co_await unsuppressed_level(watch.device());
  wanted.most = in_nitrogen ? any_level : std::max(reach, drift + wanted.noise);
  co_return wanted;
}

task<adjustment> zero_sensor(guard& watch) {
  session& device = watch.device();
  const auto hardware = co_await device.execute(read_hardware{});
  const bool in_nitrogen =
      hardware.technology == sensor_technology::oxygen || hardware.measures_co2;
  const plateau wanted = co_await plateau_for_zero(watch, in_nitrogen);
  co_await detail::unlock_for_work(watch);
  auto next = watch.take(detail::inhibit(device));
  co_await next;
  if (in_nitrogen) {
    next =
        watch.ask_for({.instruction = "Apply nitrogen to the sensor, and let the reading steady.",
                       .removal = "Remove the nitrogen.",
                       .level = 0});
  } else {
    next = watch.instruct("Make sure that the sensor is in clean air.");
  }
  co_await next;
  const adjustment done = co_await adjust(watch, timed_operation::kind::zero, wanted);
  if (!in_nitrogen) co_await check_zero_holds(device, wanted);
  watch.if_it_fails("The zero was completed.");
  co_await watch.clear_test_gas();
  co_return done;
}

task<cross_gas> gas_to_apply(session& device, calibrate asked) {
  const std::optional<cross_gas> cross = co_await detail::look_up(device, asked.gas);
  if (cross && !(std::abs(asked.level - cross->level) <= 0.001F * asked.level)) {
    throw error{errc::invalid_value,
                fmt::format("level must be {} {}: the detector takes no other for {}", cross->level,
                            cross->unit, cross->name)};
  }
  if (cross) co_return *cross;
  const auto sensor = co_await device.execute(read_sensor{});
  if (asked.level > sensor.range) {
    throw error{errc::value_too_large, fmt::format("level is too large; allowed: up to {:.5g} {}",
                                                   sensor.range, sensor.unit)};
  }
  co_return cross_gas{asked.level, sensor.gas, sensor.unit, 1};
}

task<plateau> plateau_for_gas(guard& watch, float level, text unit) {
  plateau wanted{.noise = gas_noise * level, .goal = level, .unit = unit};
  if (watch.staff().present()) co_return wanted;
  const float first = co_await unsuppressed_level(watch.device());
  const float distance = std::abs(level - first);
  if (!(distance >= least_movement * level)) {
    throw error{errc::procedure_failed,
                fmt::format("the reading is {} already, so the arrival of test gas cannot be seen: "
                            "apply it after the start, or calibrate with someone present",
                            wanted.in_units(first))};
  }
  wanted.least = level - distance / 2;
  wanted.most = level + distance / 2;
  co_return wanted;
}

task<adjustment> calibrate_sensor(guard& watch, calibrate asked) {
  const cross_gas applied = co_await gas_to_apply(watch.device(), asked);
  auto planning = plateau_for_gas(watch, asked.level, applied.unit);
  const plateau wanted = co_await planning;
  co_await detail::unlock_for_work(watch);
  auto next = watch.take(detail::inhibit(watch.device()));
  co_await next;
  // The manual does not say which way round a cross gas's factor applies.
  const float greatest_factor = std::max(applied.factor, 1 / applied.factor);
  next = watch.ask_for({.instruction = fmt::format("Apply {} {} of {}, and let the reading steady.",
                                                   asked.level, applied.unit, applied.name),
                        .removal = "Remove the gas.",
                        .level = asked.level * greatest_factor});
  co_await next;
  co_await detail::choose(watch, asked.gas);
  const adjustment done = co_await adjust(watch, timed_operation::kind::calibration, wanted);
  watch.if_it_fails("The calibration was completed, and is wrong if other gas was at the sensor.");
  co_await watch.clear_test_gas();
  co_return done;
}

}  // namespace

task<adjustment> zero::run(session& device, attendant& staff) {
  return under_guard(device, staff, info, zero_sensor);
}

task<adjustment> calibrate::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, calibrate_sensor, *this);
}

}  // namespace hart::xgardiq
