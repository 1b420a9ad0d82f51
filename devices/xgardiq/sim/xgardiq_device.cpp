#include "xgardiq_state.hpp"

namespace hart::sim {
namespace {

constexpr std::chrono::seconds xgardiq_silence{5};
constexpr std::chrono::seconds xgardiq_warm_up{20};

quantity full_scale_of(xgardiq_sensor sensor) {
  if (sensor == xgardiq_sensor::oxygen) return {unit::percent_by_volume, 25};
  if (sensor == xgardiq_sensor::carbon_monoxide) return {unit::ppm, 1000};
  return {unit::percent_lel, 100};
}

generic_options xgardiq_options(xgardiq_sensor sensor) {
  const quantity full_scale = full_scale_of(sensor);
  const float range = full_scale.value;
  const process_variable gas{
      classification::concentration, full_scale.unit, 0, 0, range, range / 20};
  return {.device_type = xgardiq::model.type,
          .manufacturer = 0x6031,
          .software_revision = 103,
          .tag = "GD-101",
          .long_tag = "Simulated XgardIQ",
          .variables = {gas,
                        {classification::not_classified, unit::percent, 0, 0, 90},
                        {classification::voltage, unit::volts, 24, 14, 32},
                        gas,
                        {classification::temperature, unit::degrees_celsius, 21.5F, -40, 75},
                        {classification::temperature, unit::degrees_celsius, 26, -40, 75}},
          .upper_range = range,
          .commands = {0,  1,  2,  3,  6,  7,  8,  9,  11, 12, 13, 14, 15,
                       16, 17, 18, 19, 20, 21, 22, 38, 40, 45, 46, 48, 90}};
}

// The masks are the bits that the manual classes as errors, and then as warnings.
bool xgardiq_has_error(const xgardiq::status_bits& bits) {
  return (bits.hardware.bits & 0xD31BU) != 0 || (bits.measurement.bits & 0xC6310BU) != 0 ||
         (bits.service.bits & 0x0007U) != 0;
}

bool xgardiq_has_reminder(const xgardiq::status_bits& bits) {
  return (bits.service.bits & 0x0068U) != 0 ||
         (bits.upkeep && bits.upkeep->has(xgardiq::upkeep_flag::bump_test_due));
}

bool xgardiq_has_warning(const xgardiq::status_bits& bits) {
  return (bits.hardware.bits & 0x0080U) != 0 || (bits.measurement.bits & 0x200004U) != 0 ||
         xgardiq_has_reminder(bits);
}

template <class Flag>
void raise_if(bool holds, flags<Flag>& set, Flag flag) {
  if (holds) set.set(flag);
}

}  // namespace

xgardiq_device::xgardiq_device(xgardiq_sensor sensor)
    : generic_device{xgardiq_options(sensor)},
      detector_{std::make_unique<detail::xgardiq_state>(sensor)} {
  set_device_time(host_time());
  add_standard_commands();
  add_information_commands();
  add_setting_commands();
  add_operation_commands();
  add_override_commands();
}

xgardiq_device::~xgardiq_device() = default;

std::optional<reply> xgardiq_device::answer(const received_request& request, time_point now) {
  constexpr std::size_t profile_byte = 21;
  constexpr std::uint16_t fix = fix_loop_current::info.number;
  detail::xgardiq_state& held = *detector_;
  const std::uint16_t command = request.command;

  // Command 151 is command 40 with the alarms following.
  received_request meant = request;
  if (command == xgardiq::fix_current_with_alarms::info.number && now >= held.warm_until) {
    meant.command = fix;
  }
  std::optional<reply> answered = generic_device::answer(meant, now);
  if (!answered) return answered;
  answered->command = command;
  held.last_message = now;
  if (answered->response_code != 0) return answered;

  if (meant.command == fix) {
    held.fixed_until = now + xgardiq::override_lifetime;
    held.testing_alarms = command != fix;
  }
  if (command == 0 || command == 11 || command == 21) {
    answered->data.at(profile_byte) = static_cast<std::uint8_t>(device_profile::discrete_device);
  }
  if (std::exchange(held.reset_pending, false)) power_cycle();
  return answered;
}

void xgardiq_device::advance_to(time_point now) {
  detail::xgardiq_state& held = *detector_;
  held.today = device_time().date;
  if (const auto fixed = fixed_current()) {
    const float level = (*fixed - 4) / 16 * settings().upper_range;
    if (held.testing_alarms) held.run_until(std::min(now, held.fixed_until), level);
    if (now >= held.fixed_until) release_fixed_current();
  }
  if (!fixed_current() || !held.testing_alarms) held.run_until(now, {});
  if (held.protection.enabled && now - held.last_message >= xgardiq::unlock_lifetime) {
    settings().write_protected = true;
  }
  set_variable(xgardiq::variable::gas, held.suppressed_reading());
  set_variable(xgardiq::variable::unsuppressed_gas,
               held.reading() * held.factor_of(held.calibration_gas));
}

void xgardiq_device::restarted() {
  detail::xgardiq_state& held = *detector_;
  fall_silent_for(xgardiq_silence);
  held.warm_until = now() + xgardiq_warm_up;
  held.running = detail::xgardiq_state::job::none;
  held.last_codes = {};
  held.bump_phase = {};
  held.inhibit_until = held.saver_off_until = {};
  held.relays = {};
  held.calibration_gas = {};
  for (auto& alarm : held.alarms) alarm = {alarm.settings};
  settings().write_protected = held.protection.enabled;
}

xgardiq::read_full_status::reply xgardiq_device::status() const {
  using namespace xgardiq;
  const detail::xgardiq_state& held = *detector_;
  read_full_status::reply bits = held.raised;
  const bool multidrop = !settings().loop_current_enabled;
  const bool ramp = fixed_current().has_value();
  const bool fault_relay = held.relays >= relay_pattern::fault_active;
  const auto alarm_on = [&held](std::size_t index) {
    return held.alarms.at(index).condition || held.alarms.at(index).latched;
  };
  raise_if(held.warming_up(), bits.operation, operation_flag::start_up);
  raise_if(alarm_on(0), bits.operation, operation_flag::gas_alarm_1);
  raise_if(alarm_on(1), bits.operation, operation_flag::gas_alarm_2);
  raise_if(held.inhibited() || multidrop, bits.operation, operation_flag::output_held);
  raise_if(ramp, bits.operation, operation_flag::ramp_active);
  raise_if(held.inhibited(), bits.operation, operation_flag::relays_inhibited);
  raise_if((ramp && held.testing_alarms) || (held.relays != relay_pattern::cancel && !fault_relay),
           bits.operation, operation_flag::alarm_relay_test);
  raise_if(fault_relay, bits.operation, operation_flag::fault_relay_test);

  const float supply = variable(xgardiq::variable::supply_voltage);
  const float obscuration = variable(xgardiq::variable::obscuration);
  const float share = held.reading() / held.sensor.range;
  raise_if(supply < 14, bits.measurement, measurement_flag::low_supply_voltage);
  raise_if(supply > 32, bits.measurement, measurement_flag::high_supply_voltage);
  raise_if(share > 1, bits.measurement, measurement_flag::over_gassed);
  raise_if(share < -0.1F, bits.measurement, measurement_flag::zero_error);
  raise_if(obscuration >= 90, bits.measurement, measurement_flag::optics_obscured);
  raise_if(obscuration > 75 && share < 0.1F, bits.service, service_flag::optics_nearly_obscured);

  const auto days_left =
      std::chrono::sys_days{held.due.calibration} - std::chrono::sys_days{held.today};
  raise_if(days_left.count() < 0, bits.service, service_flag::calibration_due);
  raise_if(days_left.count() >= 0 && days_left.count() < 30, bits.service,
           service_flag::calibration_due_soon);
  auto upkeep = bits.upkeep.value_or(flags<upkeep_flag>{});
  raise_if(held.today > held.due.bump_test, upkeep, upkeep_flag::bump_test_due);
  bits.upkeep = upkeep;

  for (const auto& [holds, flag] :
       {std::pair{held.saver_occurred, safety_flag::pellistor_saver_occurred},
        {bits.measurement.has(measurement_flag::optics_obscured), safety_flag::optics_obscured},
        {bits.service.has(service_flag::optics_nearly_obscured),
         safety_flag::optics_nearly_obscured},
        {bits.measurement.has(measurement_flag::zero_error), safety_flag::under_range},
        {bits.measurement.has(measurement_flag::over_gassed), safety_flag::over_gassed},
        {bits.service.has(service_flag::calibration_due_soon), safety_flag::calibration_due_soon},
        {upkeep.has(upkeep_flag::bump_test_due), safety_flag::bump_test_due},
        {multidrop, safety_flag::loop_mode_disabled},
        {held.inhibited(), safety_flag::outputs_inhibited},
        {xgardiq_has_error(bits), safety_flag::fault_state},
        {xgardiq_has_warning(bits), safety_flag::warning_state},
        {bits.service.has(service_flag::calibration_due), safety_flag::calibration_due}}) {
    raise_if(holds, bits.safety, flag);
  }
  return bits;
}

bytes xgardiq_device::additional_status() const {
  const xgardiq::status_bits& bits = status();
  return encode_reply(xgardiq::read_additional_status::reply{bits});
}

flags<device_status> xgardiq_device::status_byte(flags<device_status> generic) const {
  using enum xgardiq::measurement_flag;
  const auto bits = status();
  const auto& measured = bits.measurement;
  const bool trouble = xgardiq_has_error(bits) || xgardiq_has_warning(bits);
  raise_if(xgardiq_has_error(bits) || xgardiq_has_reminder(bits), generic,
           device_status::malfunction);
  raise_if(trouble || detector_->inhibited(), generic, device_status::loop_current_fixed);
  if (!trouble && !bits.in_alarm() && !measured.has(over_gassed)) {
    generic.set(device_status::more_status_available, false);
  }
  return generic
      .set(device_status::primary_variable_out_of_limits,
           measured.has(zero_error) || measured.has(span_error))
      .set(device_status::other_variable_out_of_limits, measured.has(optics_obscured) ||
                                                            measured.has(low_supply_voltage) ||
                                                            measured.has(high_supply_voltage))
      .set(device_status::loop_current_saturated, loop_current() < 0.5F || loop_current() > 25);
}

float xgardiq_device::process_current() const {
  const detail::xgardiq_state& held = *detector_;
  const auto current_for = [&](xgardiq::output_level level) {
    return level == xgardiq::output_level::clean_air
               ? 4 + 16 * held.clean_air / settings().upper_range
               : 1 + static_cast<float>(level);
  };
  const auto bits = status();
  if (held.warming_up()) return current_for(held.levels.power_on_inhibit);
  if (held.inhibited()) return current_for(held.levels.inhibit);
  if (xgardiq_has_error(bits)) return current_for(held.levels.fault);
  if (xgardiq_has_warning(bits) && !bits.in_alarm()) return current_for(held.levels.warning);
  return generic_device::process_current();
}

bool xgardiq_device::signals_alarm() const {
  using enum xgardiq::relay_pattern;
  constexpr float least_gas_current = 3.8F;
  const detail::xgardiq_state& held = *detector_;
  const bool forced = held.relays >= alarms_inactive && held.relays <= alarms_active;
  const bool by_relay = forced ? held.relays != alarms_inactive
                               : status().in_alarm() && !held.inhibited() && !held.warming_up();
  if (by_relay && held.hardware.relays_fitted) return true;

  if (!settings().loop_current_enabled || loop_current() < least_gas_current) return false;
  const float level = (loop_current() - 4) / 16 * settings().upper_range;
  return std::ranges::any_of(held.alarms, [level](const auto& alarm) {
    const xgardiq::alarm_settings& set = alarm.settings;
    return set.direction == xgardiq::alarm_direction::rising ? level >= set.on_threshold
                                                             : level <= set.on_threshold;
  });
}

bool xgardiq_device::signals_fault() const {
  using enum xgardiq::relay_pattern;
  const detail::xgardiq_state& held = *detector_;
  const bool faulty = xgardiq_has_error(status()) && !held.inhibited() && !held.warming_up();
  const bool by_relay = held.relays >= fault_active ? held.relays == fault_active : faulty;
  if (by_relay && held.hardware.relays_fitted) return true;

  if (!settings().loop_current_enabled) return false;
  const std::optional<float> fixed = fixed_current();
  return fixed ? *fixed == 1 + static_cast<float>(held.levels.fault) : faulty;
}

// It never bursts, so a turn to burst only moves its time on.
void xgardiq_device::catch_up(time_point now) { next_burst(true, now); }

void xgardiq_device::pull_sensor() {
  detector_->raised.hardware.set(xgardiq::hardware_flag::sensor_missing);
}

void xgardiq_device::refit_sensor() {
  detector_->raised.hardware.set(xgardiq::hardware_flag::sensor_missing, false);
  detector_->warm_until = now() + xgardiq_warm_up;
}

void xgardiq_device::apply_gas(float level) { detector_->applied = level; }

void xgardiq_device::remove_gas() { apply_gas(detector_->clean_air); }

void xgardiq_device::send_technician() { detector_->technician = true; }

void xgardiq_device::drift(float offset, float gain) {
  detector_->cell_offset = offset;
  detector_->cell_gain = gain;
}

void xgardiq_device::end_next_operation_with(std::uint8_t code) { detector_->forced_code = code; }

xgardiq::read_full_status::reply& xgardiq_device::raised() { return detector_->raised; }

xgardiq::read_hardware::reply& xgardiq_device::hardware() { return detector_->hardware; }

void xgardiq_device::protect(const password& key) {
  detector_->protection = {true, key};
  settings().write_protected = true;
}

bool xgardiq_device::locked() const { return settings().write_protected; }

xgardiq::relay_pattern xgardiq_device::forced_relays() const { return detector_->relays; }

bool xgardiq_device::busy() const { return detector_->running != detail::xgardiq_state::job::none; }

bool xgardiq_device::has_tripped() const { return detector_->tripped; }

}  // namespace hart::sim
