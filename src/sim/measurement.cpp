#include "sim/device_state.hpp"
#include "sim/unit_conversion.hpp"

#include <cmath>

namespace hart::sim {
namespace {

// The measuring range of NAMUR NE 43, in mA.
constexpr float lowest_current = 3.8F;
constexpr float highest_current = 20.5F;

constexpr float_seconds longest_damping{60};

// As a share of the distance between the transducer's limits.
constexpr float largest_zero_trim = 0.1F;

variable_status status_of(float value, const process_variable& measured) {
  if (std::isnan(value)) return {variable_quality::bad};
  if (value < measured.lower_limit) return {variable_quality::poor, variable_limit::low};
  if (value > measured.upper_limit) return {variable_quality::poor, variable_limit::high};
  return {};
}

float current_at(float percent) { return 4 + 16 * percent / 100; }

float transferred(transfer_function function, float share) {
  constexpr std::array exponents{1.0F, 0.5F, 1.5F, 2.5F, 1.0F, 2.0F};
  const auto index = static_cast<std::size_t>(function);
  return share > 0 && index < exponents.size() ? std::pow(share, exponents.at(index)) : share;
}

void require_variable(const detail::device_state& state, std::uint8_t code) {
  if (state.has_variable(code)) return;
  throw error{errc::invalid_value, fmt::format("the simulated device has no variable {}", code)};
}

}  // namespace

namespace detail {

bool device_state::has_variable(std::uint8_t variable) const {
  return variable < settings.variables.size();
}

process_variable& device_state::primary() { return settings.variables.at(settings.assignments[0]); }

const process_variable& device_state::primary() const {
  return settings.variables.at(settings.assignments[0]);
}

sample device_state::measure(std::uint8_t variable) const {
  if (settings.hart_revision >= 7 && variable >= variable_code::percent_of_range &&
      variable < variable_code::unused) {
    constexpr variable_status fixed_and_constant{variable_quality::fixed, variable_limit::constant};
    const variable_status status = measure(settings.assignments[0]).status;
    if (variable == variable_code::percent_of_range)
      return {{}, unit::percent, percent_of_range(), status};
    if (variable == variable_code::loop_current) {
      return {classification::current, unit::milliamperes, device.loop_current(),
              fixed_current || parked() ? fixed_and_constant : status};
    }
    variable = settings.assignments.at(variable - variable_code::primary);
  }
  if (!has_variable(variable)) return {};
  const process_variable& measured = settings.variables[variable];
  const auto found = paths.find(variable);
  const signal_path path = found == paths.end() ? signal_path{} : found->second;
  if (path.simulated) {
    return {measured.classification, measured.unit, path.simulated->value, path.simulated->status};
  }
  const float value = path.damped.value_or(measured.value) - path.zero;
  return {measured.classification, measured.unit, value, status_of(value, measured)};
}

list<quantity, 4> device_state::dynamic_variables() const {
  list<quantity, 4> values;
  for (const std::uint8_t variable : settings.assignments) {
    if (!has_variable(variable)) break;
    const sample measured = measure(variable);
    values.push_back({.unit = measured.unit, .value = measured.value});
  }
  return values;
}

unit device_state::range_unit() const { return settings.range_unit.value_or(primary().unit); }

float device_state::in_range_unit(float primary_value) const {
  const auto convert = find_conversion(primary().unit, range_unit());
  return convert ? convert->of_value(primary_value) : no_value;
}

float device_state::percent_of_range() const {
  const float value = in_range_unit(measure(settings.assignments[0]).value);
  const float share =
      (value - settings.lower_range) / (settings.upper_range - settings.lower_range);
  return 100 * transferred(settings.transfer_function, share);
}

bool device_state::saturated() const {
  const float current = current_at(percent_of_range());
  return !parked() && !fixed_current && (current < lowest_current || current > highest_current);
}

bool device_state::parked() const {
  return settings.hart_revision == 5 ? settings.address.number != 0
                                     : !settings.loop_current_enabled;
}

bool device_state::out_of_limits(std::uint8_t variable) const {
  const process_variable& measured = settings.variables.at(variable);
  const float value = measure(variable).value;
  return value < measured.lower_limit || value > measured.upper_limit;
}

void device_state::apply_damping(duration elapsed) {
  for (std::uint8_t variable = 0; has_variable(variable); ++variable) {
    const process_variable& measured = settings.variables[variable];
    std::optional<float>& damped = paths[variable].damped;
    if (measured.damping.count() <= 0 || !std::isfinite(measured.value)) {
      damped.reset();
      continue;
    }
    const float lag = damped.value_or(measured.value) - measured.value;
    damped = measured.value + lag * std::exp(-(float_seconds{elapsed} / measured.damping));
  }
}

void device_state::change_unit(std::uint8_t variable, unit wanted, std::uint8_t code_if_unfit) {
  process_variable& measured = settings.variables.at(variable);
  const auto convert = find_conversion(measured.unit, wanted);
  if (!convert) refuse(code_if_unfit);
  if (variable == settings.assignments[0]) {
    const conversion range = find_conversion(range_unit(), wanted).value_or(*convert);
    settings.lower_range = range.of_value(settings.lower_range);
    settings.upper_range = range.of_value(settings.upper_range);
    settings.range_unit.reset();
  }
  measured.unit = wanted;
  for (float* value : {&measured.value, &measured.lower_limit, &measured.upper_limit}) {
    *value = convert->of_value(*value);
  }
  measured.minimum_span = convert->of_difference(measured.minimum_span);
  signal_path& path = paths[variable];
  path.zero = convert->of_difference(path.zero);
  if (path.damped) path.damped = convert->of_value(*path.damped);
  if (path.simulated) path.simulated->value = convert->of_value(path.simulated->value);
}

void device_state::zero(std::uint8_t variable) {
  const process_variable& measured = settings.variables.at(variable);
  const float largest = largest_zero_trim * (measured.upper_limit - measured.lower_limit);
  if (measured.value < -largest) refuse(hart::detail::process_too_low.code);
  if (!(measured.value <= largest)) refuse(hart::detail::process_too_high.code);
  paths[variable].zero = measured.value;
}

float_seconds device_state::change_damping(std::uint8_t variable, float_seconds wanted) {
  if (wanted > longest_damping) refuse(response_code::too_large);
  const float_seconds nearest{std::round(wanted.count() * 100) / 100};
  if (nearest != wanted) warn(hart::detail::set_to_nearest.code);
  settings.variables.at(variable).damping = nearest;
  apply_damping({});
  return nearest;
}

}  // namespace detail

void generic_device::set_variable(std::uint8_t code, float value) {
  require_variable(*state_, code);
  settings().variables[code].value = value;
}

float generic_device::variable(std::uint8_t code) const {
  require_variable(*state_, code);
  return state_->measure(code).value;
}

float generic_device::process_current() const {
  constexpr float failure_current = 21;
  const float current = current_at(state_->percent_of_range());
  if (state_->failed || std::isnan(current)) return failure_current;
  return std::clamp(current, lowest_current, highest_current);
}

float generic_device::loop_current() const {
  if (state_->parked()) return settings().parked_current;
  return state_->fixed_current ? *state_->fixed_current : process_current();
}

float generic_device::meter_reading() const {
  const float current = loop_current();
  return current + std::lerp(settings().zero_error, settings().gain_error, (current - 4) / 16);
}

std::optional<float> generic_device::fixed_current() const { return state_->fixed_current; }

void generic_device::release_fixed_current() { state_->fixed_current.reset(); }

}  // namespace hart::sim
