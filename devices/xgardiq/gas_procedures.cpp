#include <hart/devices/xgardiq/procedures.hpp>

#include "gas_work.hpp"

#include <cmath>

namespace hart::xgardiq {
namespace {

using detail::gas_work;

// What counts as zero gas when nobody vouches for it, as shares of the range.
constexpr float zero_reach = 0.05F;
constexpr float zero_noise = 0.005F;

// The same for test gas, as shares of its level.
constexpr float gas_noise = 0.01F;
constexpr float least_movement = 0.1F;

task<> adjust(gas_work& job, request starting, const char* doing, adjustment& done) {
  done.unit = job.sensor.unit;
  done.before = co_await job.level();
  job.staff.report({fmt::format("{} at a reading of {}.", doing, job.in_units(done.before))});
  auto beginning = job.start(std::move(starting));
  reply news = co_await beginning;
  while (job.under_way(news)) {
    job.staff.report({doing, decode<operation_progress>(news.data).completed / 100.0, true});
    news = co_await job.poll();
  }
  job.require_success(news);
  done.calibration_required = news.response_code == calibration_now_required;
  job.staff.report({done.calibration_required ? "The detector accepted it, and needs a calibration."
                                              : "The detector accepted it."});
  done.after = co_await job.level();
}

task<> zero_sensor(gas_work& job, bool needs_nitrogen, adjustment& done) {
  auto step =
      job.instruct(needs_nitrogen ? "Apply nitrogen to the sensor, and let the reading steady."
                                  : "Make sure that the sensor is in clean air.");
  co_await step;
  if (!job.staff.present()) {
    co_await job.await_steady(0, zero_reach * job.sensor.range, zero_noise * job.sensor.range);
  }
  step = adjust(job, make_request(zero_reading{operation::start}), "Zeroing", done);
  co_await step;
  if (!needs_nitrogen) co_return;
  step = job.instruct("Remove the nitrogen.");
  co_await step;
}

task<> calibrate_sensor(gas_work& job, calibrate asked, cross_gas applied, adjustment& done) {
  co_await job.choose(asked.gas);
  const float first = co_await job.level();
  const float distance = std::abs(asked.level - first);
  if (!job.staff.present() && !(distance >= least_movement * asked.level)) {
    throw error{errc::procedure_failed,
                fmt::format("the reading is {} already, so the arrival of test gas cannot be seen: "
                            "apply it after the start, or calibrate with someone present",
                            job.in_units(first))};
  }
  auto step = job.instruct(fmt::format("Apply {} {} of {}, and let the reading steady.",
                                       asked.level, applied.unit, applied.name));
  co_await step;
  if (!job.staff.present()) {
    co_await job.await_steady(asked.level, distance / 2, gas_noise * asked.level);
  }
  step = adjust(job, make_request(calibrate_reading{operation::start, asked.level}), "Calibrating",
                done);
  co_await step;
  done.unit = applied.unit;
  step = job.instruct("Remove the gas.");
  co_await step;
}

std::string_view advice_in(bump_state state) {
  switch (state) {
    case bump_state::waiting_for_gas:
      return "Apply the gas now.";
    case bump_state::testing:
      return "The sensor responds: keep the gas on.";
    case bump_state::passed_purging:
      return "The test has passed. Remove the gas.";
    case bump_state::failed_purging:
      return "The test has failed. Remove the gas.";
    default:
      return "The test has ended.";
  }
}

task<> bump_sensor(gas_work& job, bump_test asked) {
  auto step = job.instruct("Have the test gas ready, but do not apply it yet.");
  co_await step;
  auto beginning = job.start(make_request(control_bump_test{asked.kind, asked.gas}));
  reply news = co_await beginning;
  bump_state reached = bump_state::idle;
  // The detector may report a failure just once, while it is still purging.
  reply verdict = news;
  for (;;) {
    if (verdict.response_code == in_progress || verdict.response_code == 0) verdict = news;
    if (news.data.size() >= 3) {
      const auto now = decode<control_bump_test::reply>(news.data);
      if (now.state != bump_state::idle && now.state != reached) {
        reached = now.state;
        job.staff.report({std::string{advice_in(reached)}});
      }
      job.staff.report({fmt::format("{}: {} s left", now.state, now.remaining.count()), {}, true});
    }
    if (!job.under_way(news)) break;
    news = co_await job.poll();
  }
  job.require_success(verdict);
  if (reached != bump_state::passed_purging) {
    throw error{errc::procedure_failed,
                fmt::format("the bump test did not pass: its last state was {}", reached)};
  }
}

}  // namespace

task<adjustment> zero::run(session& device, attendant& staff) {
  gas_work job{device, staff, zero_reading::info, make_request(zero_reading{})};
  co_await job.survey();
  const auto hardware = co_await device.execute(read_hardware{});
  const bool nitrogen = hardware.technology == sensor_technology::oxygen || hardware.measures_co2;
  adjustment done;
  co_await job.guard(zero_sensor(job, nitrogen, done));
  co_return done;
}

task<adjustment> calibrate::run(session& device, attendant& staff) const {
  gas_work job{device, staff, calibrate_reading::info, make_request(calibrate_reading{})};
  co_await job.survey();
  const std::optional<cross_gas> cross = co_await job.look_up(gas);
  if (cross && !(std::abs(level - cross->level) <= 0.001F * level)) {
    throw error{errc::invalid_value,
                fmt::format("level must be {} {}: the detector takes no other for {}", cross->level,
                            cross->unit, cross->name)};
  }
  if (!cross && level > job.sensor.range) {
    throw error{errc::value_too_large, fmt::format("level is too large; allowed: up to {}",
                                                   job.in_units(job.sensor.range))};
  }
  const cross_gas applied = cross.value_or(cross_gas{level, job.sensor.gas, job.sensor.unit, 1});
  adjustment done;
  co_await job.guard(calibrate_sensor(job, *this, applied, done));
  co_return done;
}

task<bump_test::outcome> bump_test::run(session& device, attendant& staff) const {
  gas_work job{device, staff, control_bump_test::info, make_request(control_bump_test{})};
  co_await job.survey();
  co_await job.look_up(gas);
  co_await job.guard(bump_sensor(job, *this));
  const auto due = co_await device.execute(read_due_dates{});
  co_return outcome{true, due.bump_test};
}

}  // namespace hart::xgardiq
