#include "model/guard/alarm_judge.hpp"

#include <cmath>

namespace hart::detail {
namespace {

// A sensor that is due for calibration may read high, but not twice as high.
constexpr float greatest_overshoot = 2;

// Gas that has only just been applied is still on the safe side, but on its way to an alarm.
constexpr unsigned calm_looks_needed = 3;
constexpr float_seconds calm_horizon{60};

bool lists(const std::vector<process_alarm>& alarms, const std::string& name) {
  return std::ranges::count(alarms, name, &process_alarm::name) != 0;
}

const alarm_gauge* gauge_of(const safety_state& seen, const std::string& alarm) {
  const auto found = std::ranges::find(seen.gauges, alarm, &alarm_gauge::alarm);
  return found == seen.gauges.end() ? nullptr : &*found;
}

bool has_tripped(const alarm_gauge& gauge) {
  return gauge.falling ? gauge.level <= gauge.on : gauge.level >= gauge.on;
}

// How far the level is on the safe side of both thresholds; 0 if that is unknown.
float margin_of(const alarm_gauge& gauge) {
  const float room = gauge.falling ? gauge.level - std::fmax(gauge.on, gauge.off)
                                   : std::fmin(gauge.on, gauge.off) - gauge.level;
  return std::isnan(room) ? 0 : room;
}

bool has_cause(const safety_state& seen, const std::string& alarm) {
  const alarm_gauge* gauge = gauge_of(seen, alarm);
  return gauge == nullptr ? lists(seen.alarms, alarm) : has_tripped(*gauge);
}

}  // namespace

std::vector<process_alarm> hazards_in(const safety_state& seen) {
  std::vector<process_alarm> found;
  for (const auto* listed : {&seen.alarms, &seen.latched}) {
    std::ranges::copy_if(*listed, std::back_inserter(found), &process_alarm::gas_or_flame);
  }
  for (const alarm_gauge& gauge : seen.gauges) {
    if (has_tripped(gauge) && !lists(found, gauge.alarm)) found.push_back({gauge.alarm, {}});
    const auto alarm = std::ranges::find(found, gauge.alarm, &process_alarm::name);
    if (alarm == found.end()) continue;
    alarm->description +=
        fmt::format("{0}The reading is {1:.5g} {3}, and the threshold {2:g} {3}.",
                    alarm->description.empty() ? "" : " ", gauge.level, gauge.on, gauge.unit);
  }
  return found;
}

bool alarms_lag_behind(const safety_state& seen) {
  const std::vector<process_alarm> on = hazards_in(seen);
  return !on.empty() && std::ranges::all_of(on, [&](const process_alarm& each) {
    const alarm_gauge* gauge = gauge_of(seen, each.name);
    return gauge != nullptr && margin_of(*gauge) > 0;
  });
}

void alarm_judge::expect_gas(const safety_state& before, float level) {
  constexpr float infinity = std::numeric_limits<float>::infinity();
  const float start = before.gauges.empty() ? no_value : before.gauges.front().level;
  const float furthest = start + greatest_overshoot * (level - start);
  reach wanted{-infinity, infinity};
  if (!std::isnan(furthest)) wanted = {std::min(start, furthest), std::max(start, furthest)};
  // An earlier gas may not have cleared yet.
  if (gas_) wanted = {std::min(gas_->least, wanted.least), std::max(gas_->most, wanted.most)};
  expect_no_gas();
  gas_ = wanted;
  gas_was_covered_ = !before.held.empty();
}

void alarm_judge::expect_no_gas() {
  gas_.reset();
  clearing_ = false;
  causes_.clear();
}

std::vector<process_alarm> alarm_judge::real_alarms(const safety_state& seen, time_point now) {
  std::vector<process_alarm> real = hazards_in(seen);
  std::erase_if(real, [&](const process_alarm& each) {
    return (latches_excused_ && !has_cause(seen, each.name)) || is_from_gas(each.name, seen);
  });
  if (seen.alarms_logged) {
    const bool logged = logged_.value_or(*seen.alarms_logged) != *seen.alarms_logged;
    // The device has ended the mode that the gas was for, so this alarm has reached the plant.
    const bool uncovered = gas_was_covered_ && seen.held.empty();
    if (logged && (!gas_ || uncovered) && real.empty()) {
      real.push_back({"logged_alarm", "The detector has logged an alarm meanwhile."});
    }
    logged_ = seen.alarms_logged;
  }
  follow_causes(seen);
  follow_calm(seen, now);
  return real;
}

bool alarm_judge::is_calm() const { return calm_looks_ >= calm_looks_needed; }

bool alarm_judge::has_gas_gone() const {
  const auto is_raised = [](const auto& cause) { return cause.second == course::raised; };
  return !causes_.empty() && std::ranges::none_of(causes_, is_raised);
}

bool alarm_judge::is_from_gas(const std::string& alarm, const safety_state& seen) const {
  if (!gas_) return false;
  const auto known = causes_.find(alarm);
  // An alarm that the gas has not raised is beyond its reach once all the others have gone.
  const course unseen = has_gas_gone() ? course::gone : course::raised;
  const course reached = known == causes_.end() ? unseen : known->second;
  if (reached == course::cleared || (reached == course::gone && has_cause(seen, alarm))) {
    return false;
  }
  const alarm_gauge* gauge = gauge_of(seen, alarm);
  if (gauge == nullptr) return true;
  return gauge->falling ? !(std::fmin(gauge->on, gauge->level) < gas_->least)
                        : !(std::fmax(gauge->on, gauge->level) > gas_->most);
}

bool alarm_judge::is_blind(const safety_state& seen) const {
  return std::ranges::any_of(seen.blind, [this](const condition& each) {
    return std::ranges::count(cures_, each.name) == 0;
  });
}

void alarm_judge::follow_causes(const safety_state& seen) {
  if (!gas_ || is_blind(seen)) return;
  const std::vector<process_alarm> hazards = hazards_in(seen);
  for (const process_alarm& each : hazards) {
    if (has_cause(seen, each.name)) causes_.emplace(each.name, course::raised);
  }
  for (auto& [alarm, state] : causes_) {
    const alarm_gauge* gauge = gauge_of(seen, alarm);
    const bool gone = gauge == nullptr ? !has_cause(seen, alarm) : margin_of(*gauge) > 0;
    if (state == course::gone && !lists(hazards, alarm)) state = course::cleared;
    if (state == course::raised && clearing_ && gone) state = course::gone;
  }
}

void alarm_judge::follow_calm(const safety_state& seen, time_point now) {
  float margin = std::numeric_limits<float>::max();
  for (const alarm_gauge& gauge : seen.gauges) margin = std::min(margin, margin_of(gauge));
  const float lost = std::exchange(last_margin_, margin) - margin;
  const float passed = float_seconds{now - std::exchange(last_look_, now)} / calm_horizon;
  const bool caused = std::ranges::any_of(
      hazards_in(seen), [&](const process_alarm& each) { return has_cause(seen, each.name); });
  const bool calm = clearing_ && !caused && !is_blind(seen) && seen.alarms_unknown.empty() &&
                    margin > 0 && lost <= margin * passed;
  calm_looks_ = calm ? calm_looks_ + 1 : 0;
}

}  // namespace hart::detail
