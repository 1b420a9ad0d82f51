#include <hart/commands/response_codes.hpp>

#include "excalibur_7000/sim/state.hpp"
#include "sim/unit_conversion.hpp"

#include <cmath>

namespace hart::sim {

excalibur_7000_device::state::state(excalibur_7000_device& owner) : device{owner} {
  constexpr int steps = 20;
  for (int step = 0; step <= steps; ++step) strapping.push_back(0.625F * static_cast<float>(step));
  for (std::size_t code = 0; code < alarms.size(); ++code) {
    alarms.at(code).settings = {.alarm = static_cast<excalibur_7000::alarm_id>(code),
                                .failsafe = excalibur_7000::failsafe_mode::high_level,
                                .high_setpoint = 3.5F,
                                .low_setpoint = 0.25F};
  }
  alarms[0].settings.status = 1;
  alarms[0].settings.relay = 1;
}

process_variable& excalibur_7000_device::state::at(variable_id code) const {
  return device.settings().variables.at(static_cast<std::size_t>(code));
}

float excalibur_7000_device::state::maximum_level() const {
  const process_variable& level = at(variable_id::level);
  return converted(level.upper_limit, level.unit, unit::metres);
}

float excalibur_7000_device::state::converted(float amount, unit from, unit to) {
  const auto convert = detail::find_conversion(from, to);
  if (!convert) refuse(hart::detail::excalibur::unit_responses[0].code);
  return convert->of_value(amount);
}

float excalibur_7000_device::state::within(float amount, float highest) {
  if (std::isnan(amount)) refuse(response_code::invalid_selection);
  if (amount < 0) refuse(response_code::too_small);
  if (amount > highest) refuse(response_code::too_large);
  return amount;
}

void excalibur_7000_device::state::trim(trim_point& point, quantity level) {
  constexpr float least_span = 0.04999F;
  const float metres = within(converted(level.value, level.unit, unit::metres), maximum_level());
  point = {sensed(), metres};
  const bool apart =
      high.level - low.level >= least_span * maximum_level() && high.sensed > low.sensed;
  faults.set(excalibur_7000::fault::calibration_failure, !apart);
  if (apart) in_use = {low, high};
}

void excalibur_7000_device::state::run_for(duration elapsed) {
  measure(elapsed);
  control(elapsed);
  for (alarm& each : alarms) watch(each, elapsed);
}

void excalibur_7000_device::state::measure(float_seconds elapsed) {
  using enum excalibur_7000::measurement_mode;
  process_variable& level = at(variable_id::level);
  const auto [from, to] = in_use;
  const float metres =
      std::lerp(from.level, to.level, (sensed() - from.sensed) / (to.sensed - from.sensed));
  level.value = converted(metres, unit::metres, level.unit);
  // Volume and flow follow the level after its damping.
  const float lag = level.damping.count() > 0 ? std::exp(-(elapsed / level.damping)) : 0;
  damped_level = lag > 0 ? std::lerp(metres, damped_level, lag) : metres;
  const float strapped = detail::strapped_at(strapping, damped_level / maximum_level());

  process_variable& volume = at(variable_id::volume);
  volume.value = vessel.vessel == excalibur_7000::vessel_type::strapping_table
                     ? strapped
                     : converted(static_cast<float>(detail::volume_at(vessel, damped_level)),
                                 unit::cubic_metres, volume.unit);
  if (measuring.mode != level_and_volume) volume.value = no_value;

  process_variable& flow = at(variable_id::flow);
  flow.value = channel.weir == excalibur_7000::weir_type::strapping_table
                   ? strapped
                   : converted(static_cast<float>(detail::flow_at(channel, damped_level)),
                               unit::litres_per_second, flow.unit);
  if (measuring.mode != level_and_flow) flow.value = no_value;
}

// Reset is in repeats a minute, and rate in minutes.
void excalibur_7000_device::state::control(float_seconds elapsed) {
  const process_variable& measured = at(controlled);
  process_variable& target = at(variable_id::pid_setpoint);
  target.unit = measured.unit;
  target.upper_limit = measured.upper_limit;
  target.value = converted(setpoint.value, setpoint.unit, measured.unit);

  const float deviation = 100 * (target.value - measured.value) / measured.upper_limit;
  if (pid.state == excalibur_7000::pid_state::off || !std::isfinite(deviation)) {
    last_deviation.reset();
  } else if (const float minutes = elapsed.count() / 60; minutes > 0) {
    // It carries on from the present output, without a bump.
    bias = last_deviation ? std::clamp(bias + pid.gain * pid.reset * deviation * minutes,
                                       -pid.gain * deviation, 100 - pid.gain * deviation)
                          : pid.output - pid.gain * deviation;
    const float slope = (deviation - last_deviation.value_or(deviation)) / minutes;
    pid.output = std::clamp(bias + pid.gain * (deviation + pid.rate * slope), 0.0F, 100.0F);
    last_deviation = deviation;
  }
  at(variable_id::pid_output).value = pid.output;
}

void excalibur_7000_device::state::watch(alarm& watching, duration elapsed) const {
  using enum excalibur_7000::alarm_id;
  constexpr float fixed_gap = 0.01F;
  const auto& set = watching.settings;
  const process_variable& source =
      at(set.alarm < setpoint_1 ? variable_id{set.source} : variable_id::pid_setpoint);
  const bool on_output = set.alarm >= output_1;
  const float watched = on_output ? (device.loop_current() - 4) / 16 * 100 : source.value;
  const float gap = set.type == excalibur_7000::alarm_type::fixed_differential
                        ? fixed_gap * (on_output ? 100 : source.upper_limit)
                        : set.high_setpoint - set.low_setpoint;
  const float beyond = set.failsafe == excalibur_7000::failsafe_mode::high_level
                           ? watched - set.high_setpoint
                           : set.low_setpoint - watched;
  const bool due = set.status != 0 && (beyond >= 0 || (watching.tripped && beyond > -gap));
  watching.pending = due == watching.tripped ? duration{} : watching.pending + elapsed;
  const std::chrono::duration<double> delay = due ? set.on_delay : set.off_delay;
  if (watching.pending < delay) return;
  watching.tripped = due;
  watching.pending = {};
}

}  // namespace hart::sim
