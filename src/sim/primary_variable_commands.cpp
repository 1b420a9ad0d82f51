#include "sim/device_state.hpp"
#include "sim/unit_conversion.hpp"

#include <cmath>

namespace hart::sim {
namespace {

using detail::device_state;
namespace response = hart::detail;

// In mA.
constexpr float lowest_fixed_current = 3.5F;
constexpr float highest_fixed_current = 23;
constexpr float largest_trim = 1;

// The transducer's limits in the unit of a range.
struct range_limits {
  float lowest;
  float highest;
  float minimum_span;
};

range_limits limits_in(const device_state& state, unit wanted) {
  const process_variable& primary = state.primary();
  const auto convert = detail::find_conversion(primary.unit, wanted);
  if (!convert) {
    device_state::refuse(state.settings.hart_revision == 5 ? response_code::invalid_selection
                                                           : response_code::invalid_unit);
  }
  return {convert->of_value(primary.lower_limit), convert->of_value(primary.upper_limit),
          convert->of_difference(primary.minimum_span)};
}

void store_range(device_state& state, const range_limits& limits, float lower, float upper) {
  if (lower == upper) device_state::refuse(response::invalid_span.code);
  if (std::abs(upper - lower) < limits.minimum_span) state.warn(response::span_too_small.code);
  state.settings.lower_range = lower;
  state.settings.upper_range = upper;
}

void change_range(device_state& state, const write_range& asked) {
  if (std::isnan(asked.lower) || std::isnan(asked.upper)) {
    device_state::refuse(response_code::invalid_selection);
  }
  const range_limits limits = limits_in(state, asked.unit);
  const auto fault = [&limits](float value, std::uint8_t too_high, std::uint8_t too_low) {
    if (value > limits.highest) return too_high;
    return value < limits.lowest ? too_low : std::uint8_t{0};
  };
  const std::uint8_t lower_fault = fault(asked.lower, 9, 10);
  const std::uint8_t upper_fault = fault(asked.upper, 11, 12);
  if (lower_fault != 0) device_state::refuse(upper_fault != 0 ? 13 : lower_fault);
  if (upper_fault != 0) device_state::refuse(upper_fault);
  store_range(state, limits, asked.lower, asked.upper);
  state.settings.range_unit =
      asked.unit == state.primary().unit ? std::nullopt : std::optional{asked.unit};
}

float applied_process(const device_state& state, const range_limits& limits) {
  const float value = state.in_range_unit(state.measure(state.settings.assignments[0]).value);
  if (value < limits.lowest) device_state::refuse(response::process_too_low.code);
  if (!(value <= limits.highest)) device_state::refuse(response::process_too_high.code);
  return value;
}

void take_lower_range(device_state& state) {
  const range_limits limits = limits_in(state, state.range_unit());
  const float lower = applied_process(state, limits);
  const float moved = lower + state.settings.upper_range - state.settings.lower_range;
  const float upper = std::clamp(moved, limits.lowest, limits.highest);
  store_range(state, limits, lower, upper);
  if (upper != moved) state.warn(14);
}

void fix_current(device_state& state, float current) {
  if (current == 0) return state.fixed_current.reset();
  if (state.parked()) device_state::refuse(response::current_not_active.code);
  if (current < lowest_fixed_current) device_state::refuse(response_code::too_small);
  if (current > highest_fixed_current) device_state::refuse(response_code::too_large);
  state.fixed_current = current;
}

// By how much the meter says that the output is too high.
float trim_error(const device_state& state, float measured, float nominal) {
  if (state.parked()) device_state::refuse(response::current_not_active.code);
  if (state.fixed_current != nominal) device_state::refuse(9);
  if (measured < nominal - largest_trim) device_state::refuse(response_code::too_small);
  if (measured > nominal + largest_trim) device_state::refuse(response_code::too_large);
  return measured - nominal;
}

}  // namespace

void generic_device::add_primary_variable_commands() {
  device_state& state = *state_;
  generic_options& held = state.settings;
  const handling configures{.guard = guard::configuration};

  on<write_damping>([&](const write_damping& asked) {
    return write_damping{state.change_damping(held.assignments[0], asked.damping)};
  });
  on<write_range>(
      [&](const write_range& asked) {
        change_range(state, asked);
        return asked;
      },
      {.check_limits = false});
  on<set_upper_range>(
      [&] {
        const range_limits limits = limits_in(state, state.range_unit());
        store_range(state, limits, held.lower_range, applied_process(state, limits));
      },
      configures);
  on<set_lower_range>([&] { take_lower_range(state); }, configures);
  on<fix_loop_current>([&](const fix_loop_current& asked) {
    fix_current(state, asked.current);
    return asked;
  });
  on<zero_primary_variable>([&] { state.zero(held.assignments[0]); }, configures);
  on<write_primary_unit>([&](const write_primary_unit& asked) {
    state.change_unit(held.assignments[0], asked.unit, response_code::invalid_selection);
    return asked;
  });
  on<trim_current_zero>(
      [&](const trim_current_zero& asked) {
        held.zero_error -= trim_error(state, asked.measured, 4);
        return asked;
      },
      configures);
  on<trim_current_gain>(
      [&](const trim_current_gain& asked) {
        held.gain_error -= trim_error(state, asked.measured, 20);
        return asked;
      },
      configures);
  on<write_transfer_function>([&](const write_transfer_function& asked) {
    // The powers of the PV; it has no table for a special curve.
    const auto number = static_cast<unsigned>(asked.transfer_function);
    if (number > 3 && number != 5) refuse(response_code::invalid_selection);
    held.transfer_function = asked.transfer_function;
    return asked;
  });
  on<write_transducer_serial>([&](const write_transducer_serial& asked) {
    state.primary().serial_number = asked.serial_number;
    return asked;
  });
}

}  // namespace hart::sim
