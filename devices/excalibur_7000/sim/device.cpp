#include "excalibur_7000/sim/state.hpp"

namespace hart::sim {

generic_options excalibur_7000_device::default_options() {
  return {.hart_revision = 5,
          .device_type = excalibur_7000::model.type,
          .tag = "LT-101",
          .descriptor = "TANK LEVEL",
          .variables = {{classification::length, unit::metres, 0, 0, 4, 0.2F},
                        {classification::volume, unit::cubic_metres, 0, 0, 20},
                        {classification::volumetric_flow, unit::litres_per_second, 0, 0, 50'000},
                        {classification::not_classified, unit::percent, 0, 0, 100},
                        {classification::length, unit::metres, 0, 0, 4}},
          .upper_range = 4,
          .commands = {0,  1,  2,  3,  6,  11, 12, 13, 14, 15, 16, 17, 18, 19,  33,  34,  35, 38,
                       40, 41, 42, 44, 48, 49, 50, 51, 53, 54, 55, 56, 59, 107, 108, 109, 110}};
}

excalibur_7000_device::excalibur_7000_device(generic_options options)
    : generic_device{std::move(options)}, held_{std::make_unique<state>(*this)} {
  if (settings().variables.size() != default_options().variables.size()) {
    throw error{errc::invalid_value, "a simulated Excalibur 7000 needs its five variables"};
  }
  add_standard_forms();
  add_measurement_commands();
  add_control_commands();
  add_geometry_commands();
  add_alarm_commands();
  held_->run_for({});
}

excalibur_7000_device::~excalibur_7000_device() = default;

void excalibur_7000_device::set_level(float metres) {
  held_->true_level = metres;
  held_->run_for({});
}

void excalibur_7000_device::set_probe_error(float offset, float gain) {
  held_->probe_offset = offset;
  held_->probe_gain = gain;
  held_->run_for({});
}

void excalibur_7000_device::set_fault(excalibur_7000::fault raised, bool on) {
  held_->faults.set(raised, on);
}

void excalibur_7000_device::need_long_vessel_dimensions(bool needed) {
  held_->needs_long_dimensions = needed;
}

void excalibur_7000_device::set_strapping_table(std::vector<float> values) {
  if (values.size() < 2 || values.size() > 256) {
    throw error{errc::invalid_value, "a strapping table has 2 to 256 points"};
  }
  held_->strapping = std::move(values);
  held_->run_for({});
}

const std::vector<float>& excalibur_7000_device::strapping_table() const {
  return held_->strapping;
}

void excalibur_7000_device::advance_to(time_point moment) {
  held_->run_for(moment - std::exchange(held_->last_run, moment).value_or(moment));
}

void excalibur_7000_device::restarted() {
  held_->last_deviation.reset();
  for (state::alarm& each : held_->alarms) each.pending = {};
}

flags<excalibur_7000::tripped_alarm> excalibur_7000_device::tripped_alarms() const {
  flags<excalibur_7000::tripped_alarm> tripped;
  for (std::size_t code = 0; code < held_->alarms.size(); ++code) {
    tripped.set(static_cast<excalibur_7000::tripped_alarm>(1U << code),
                held_->alarms.at(code).tripped);
  }
  return tripped;
}

bool excalibur_7000_device::relay_tripped(std::uint8_t relay) const {
  return std::ranges::any_of(held_->alarms, [relay](const state::alarm& each) {
    return each.tripped && each.settings.relay == relay;
  });
}

bool excalibur_7000_device::signals_fault() const { return held_->faults.any(); }

std::optional<float> excalibur_7000_device::controller_output() const {
  if (held_->pid.state == excalibur_7000::pid_state::off) return std::nullopt;
  return held_->pid.output;
}

bytes excalibur_7000_device::additional_status() const {
  const excalibur_7000::read_additional_status::reply status{held_->faults, tripped_alarms()};
  return encode_reply(status);
}

flags<device_status> excalibur_7000_device::status_byte(flags<device_status> generic) const {
  if (held_->faults.any()) generic.set(device_status::malfunction);
  if (held_->pid.state == excalibur_7000::pid_state::on) {
    generic.set(device_status::loop_current_saturated, false);
  }
  return generic;
}

float excalibur_7000_device::process_current() const {
  constexpr float failure_current = 21;
  if (held_->faults.any()) return failure_current;
  if (held_->pid.state == excalibur_7000::pid_state::on) return 4 + 16 * held_->pid.output / 100;
  return generic_device::process_current();
}

}  // namespace hart::sim
