#include "gas_work.hpp"

#include <hart/commands/response_codes.hpp>
#include <hart/model/clean_up.hpp>
#include <hart/model/device_clock.hpp>

#include "service_visit.hpp"

#include <cmath>
#include <deque>

namespace hart::xgardiq::detail {
namespace {

constexpr std::chrono::seconds poll_interval{1};
constexpr std::chrono::seconds steady_span{10};
constexpr std::chrono::minutes longest_wait{5};

// Gas that has only just been applied is still on the safe side, but on its way to an alarm.
constexpr unsigned calm_readings = 3;
constexpr float calm_drift = 0.005F;  // Of the range, from one reading to the next.
constexpr float calm_horizon = 60;    // Readings for which the present drift must stay safe.

}  // namespace

task<> gas_work::require_idle() {
  const auto status = co_await device.execute(read_full_status{});
  require_no_test(status);
  require_no_live_alarm(status);
  inhibited_before_ = status.safety.has(safety_flag::outputs_inhibited);
  // A second start would be ignored, and someone else's result taken for ours.
  const reply news = co_await ask();
  if (under_way(news)) {
    throw error{errc::procedure_failed, "the detector is doing this already: wait for it to end"};
  }
}

task<> gas_work::survey() {
  co_await require_idle();
  const auto fitted = co_await device.execute(read_sensor{});
  sensor = static_cast<const read_sensor::reply&>(fitted);
  for (std::size_t index = 0; index < alarms_.size(); ++index) {
    const auto set = co_await device.execute(read_alarm{static_cast<alarm>(index)});
    alarms_.at(index) = static_cast<const alarm_settings&>(set);
  }
}

task<std::optional<cross_gas>> gas_work::look_up(gas_choice gas) {
  if (gas == gas_choice::target) co_return std::nullopt;
  const auto gases = co_await device.execute(read_gases{});
  if (static_cast<unsigned>(gas) > gases.cross_gas_count) {
    throw error{errc::invalid_value, fmt::format("this sensor has no {}: it has {} cross gases",
                                                 gas, gases.cross_gas_count)};
  }
  co_return gas == gas_choice::cross_1 ? gases.cross_1 : gases.cross_2;
}

task<> gas_work::guard(task<> work) {
  return while_unlocked(
      device, staff,
      with_clean_up(inhibit_for(std::move(work)), clean_up(), "the inhibit may still be on"));
}

task<> gas_work::choose(gas_choice gas) {
  auto choosing = device.execute(choose_calibration_gas{gas});
  if (gas != gas_choice::target) choosing = switching_on(cross_gas_chosen_, std::move(choosing));
  co_await choosing;
}

task<reply> gas_work::start(request first) {
  auto sending = attempt(switching_on(running_, device.transact(std::move(first))));
  result<reply> news = co_await sending;
  if (news.error().code() == errc::outcome_unknown) {
    // Any other answer could be that of an earlier operation.
    const result<reply> polled = co_await attempt(ask());
    if (polled.has_value() && polled->response_code == in_progress) news = polled;
  }
  running_ = under_way(news.value());
  co_return *news;
}

task<reply> gas_work::ask() { return device.transact(poll_); }

task<reply> gas_work::poll() {
  co_await sleep_for(device.clock(), poll_interval);
  reply news = co_await ask();
  running_ = under_way(news);
  co_return news;
}

bool gas_work::under_way(const reply& news) const {
  if (news.response_code == in_progress) return true;
  // A bump test may give its verdict while it is still purging.
  if (!is_bump() || news.data.size() < 3) return false;
  const auto [state, remaining] = decode<control_bump_test::reply>(news.data);
  return state != bump_state::idle && state < bump_state::failed && remaining.count() > 0;
}

void gas_work::require_success(const reply& news) const {
  const std::uint8_t code = news.response_code;
  if (!is_refusal(code)) return;
  throw error::refusal(code,
                       fmt::format("{} (command {}) failed with code {}: {}", command_.name,
                                   command_.number, code, device.explain(command_, code)),
                       news.data);
}

task<float> gas_work::level() {
  const auto measured = co_await device.execute(read_dynamic_variables{});
  co_return measured.qv.value_or(measured.pv).value;
}

task<> gas_work::await_steady(float goal, float reach, float noise) {
  scheduler& clock = device.clock();
  const time_point deadline = clock.now() + longest_wait;
  std::deque<std::pair<time_point, float>> recent;
  for (;;) {
    const float now = co_await level();
    staff.report({fmt::format("Waiting for a steady reading: {}", in_units(now)), {}, true});
    const auto strays = [&](const auto& then) { return std::abs(then.second - now) > noise; };
    while (std::ranges::any_of(recent, strays)) recent.pop_front();
    recent.emplace_back(clock.now(), now);
    if (!(std::abs(now - goal) <= reach)) recent.clear();
    if (!recent.empty() && clock.now() - recent.front().first >= steady_span) co_return;
    if (clock.now() >= deadline) {
      throw error{errc::procedure_failed,
                  fmt::format("the reading did not steady near {} within {} minutes, and is {}: "
                              "check the gas and its flow",
                              in_units(goal), longest_wait.count(), in_units(now))};
    }
    co_await sleep_for(clock, poll_interval);
  }
}

task<> gas_work::instruct(std::string step) {
  if (staff.present()) {
    auto asking = staff.perform(std::move(step));
    co_await asking;
  } else {
    staff.report({std::move(step)});
  }
}

std::string gas_work::in_units(float level) const {
  return fmt::format("{:.5g} {}", level, sensor.unit);
}

// How far the level is on the safe side of the nearer alarm; not above 0 if that is unknown.
float gas_work::margin(float level) const {
  float least = std::numeric_limits<float>::infinity();
  for (const alarm_settings& each : alarms_) {
    for (const float threshold : {each.on_threshold, each.off_threshold}) {
      const float room =
          each.direction == alarm_direction::falling ? level - threshold : threshold - level;
      if (std::isnan(room)) return 0;
      least = std::min(least, room);
    }
  }
  return least;
}

task<> gas_work::renew() {
  const time_point asked = device.clock().now();
  co_await send_inhibit(device, true);
  renewed_ = asked;  // Only a confirmed renewal may put off the time that an error promises.
}

// The end of a bump test may take the inhibit with it, at a moment of the detector's choosing.
task<> gas_work::renewing(task<> work) {
  const duration interval = is_bump() ? duration{poll_interval} : duration{renewal_interval};
  return with_chore(device.clock(), std::move(work), interval, [this] { return renew(); });
}

task<> gas_work::inhibit_for(task<> work) {
  // Again: a locked detector may have refused the poll, and asking for the password takes time.
  co_await require_idle();
  renewed_ = device.clock().now();
  const auto answered = co_await switching_on(inhibited_, device.execute(switch_inhibit{true}));
  if (!answered.inhibited) {
    throw error{errc::procedure_failed, "the detector did not switch its inhibit on"};
  }
  staff.report({"The outputs are inhibited."});
  co_await renewing(std::move(work));
}

task<> gas_work::await_operation() {
  const time_point deadline = device.clock().now() + longest_wait;
  while (running_) {
    if (device.clock().now() >= deadline) throw error{errc::procedure_failed, "it did not finish"};
    co_await poll();
  }
}

task<> gas_work::await_clearance() {
  const time_point deadline = device.clock().now() + longest_wait;
  staff.report({"Waiting for the reading to be clear of both alarms: remove any test gas."});
  float last_margin = 0;
  for (unsigned calm = 0;;) {
    const auto gas = co_await device.execute(read_primary_variable{});
    staff.report({fmt::format("The reading is {}", in_units(gas.value)), {}, true});
    const float room = margin(gas.value);
    const float harmless = std::min(calm_drift * sensor.range, room / calm_horizon);
    calm = room > 0 && last_margin - room <= harmless ? calm + 1 : 0;
    last_margin = room;
    if (calm >= calm_readings) {
      const auto status = co_await device.execute(read_full_status{});
      if (!status.in_alarm() || inhibited_before_) co_return;
      // No alarm was on at the start, and a latched one would trip its relay on release.
      staff.report({"Acknowledging the alarm that latched under the inhibit."});
      const auto sent = co_await attempt(device.execute(reset_alarms{}));
      // After a lost reply, the next status tells whether it worked.
      if (sent.error().code() != errc::outcome_unknown) sent.value();
    }
    if (device.clock().now() >= deadline) {
      throw error{errc::procedure_failed,
                  fmt::format("after {} minutes the reading of {} is not clear of the alarms",
                              longest_wait.count(), in_units(gas.value))};
    }
    co_await sleep_for(device.clock(), poll_interval);
  }
}

// All the waiting. A bump test is aborted only afterwards, since that drops the inhibit.
task<> gas_work::settle() {
  if (running_ && !is_bump()) {
    staff.report(
        {"Waiting for the detector to finish, which cannot be stopped: change nothing yet."});
    co_await await_operation();
  }
  if (cross_gas_chosen_) {
    co_await device.execute(choose_calibration_gas{gas_choice::target});
    cross_gas_chosen_ = false;
  }
  if (running_ || !inhibited_before_) co_await await_clearance();
}

task<> gas_work::put_back() {
  if (running_) {
    auto aborting = device.transact(make_request(control_bump_test{bump_action::abort}));
    const reply news = co_await aborting;
    // Other codes tell how the test ended.
    if (news.response_code == locked.code || news.response_code == starting.code) {
      require_success(news);
    }
    running_ = under_way(news);
    co_await await_operation();
  }
  if (inhibited_before_) {
    co_await renew();
    staff.report({"The inhibit stays on, as it was beforehand."});
  } else {
    co_await send_inhibit(device, false);
    staff.report({"The inhibit is released."});
  }
}

task<> gas_work::clean_up() {
  if (!inhibited_) co_return;
  result<void> done;
  // One lapse of the link is no reason to leave a detector inhibited.
  for (unsigned tries = 0; tries < 2; ++tries) {
    done = co_await attempt(ignoring_interrupts(renewing(settle()), 1));
    if (done.has_value()) done = co_await attempt(put_back());
    if (done.has_value()) co_return;
    if (done.error().kind() != error_kind::link_failure) break;
  }
  if (is_bump()) co_await attempt(renew());
  const auto left =
      std::chrono::floor<std::chrono::seconds>(renewed_ + override_lifetime - device.clock().now());
  const char* const busy = is_bump() ? "; the bump test may still be running, and its end may "
                                       "drop the inhibit sooner: remove the gas now"
                                     : "; the detector may still be busy with its operation";
  throw error{
      errc::not_restored,
      fmt::format("the inhibit may still be on, and lapses by itself at {} (in {} s): remove the "
                  "gas before then, and end it with `call switch_inhibit false`{}{} ({})",
                  host_time() + left, left.count(), running_ ? busy : "",
                  cross_gas_chosen_ ? "; the cross gas may still be chosen" : "", done.error())};
}

}  // namespace hart::xgardiq::detail
