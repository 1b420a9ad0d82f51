#include "sim/device_state.hpp"

#include <cmath>

namespace hart::sim {
namespace {

using detail::device_state;

constexpr std::chrono::milliseconds acquisition_period{100};

std::uint8_t existing(const device_state& state, std::uint8_t variable,
                      std::uint8_t code_if_absent = hart::detail::invalid_variable.code) {
  if (!state.has_variable(variable)) device_state::refuse(code_if_absent);
  return variable;
}

read_variable_values::reply values_of(const device_state& state,
                                      const read_variable_values& asked) {
  read_variable_values::reply values;
  for (const std::uint8_t variable : asked.codes) {
    if (state.settings.hart_revision == 5)
      existing(state, variable, response_code::invalid_selection);
    if (variable > variable_code::unused) device_state::refuse(response_code::invalid_selection);
    const detail::sample measured = state.measure(variable);
    values.slots.push_back({variable, measured.unit, measured.value});
  }
  return values;
}

variable_assignments assignments_of(const device_state& state) {
  variable_assignments assigned;
  for (const std::uint8_t variable : state.settings.assignments) {
    assigned.variables.push_back(state.has_variable(variable) ? variable : variable_code::unused);
  }
  return assigned;
}

void assign(device_state& state, const write_assignments& asked) {
  generic_options& held = state.settings;
  auto assignments = held.assignments;
  for (std::size_t index = 0; index < asked.variables.size(); ++index) {
    const std::uint8_t variable = asked.variables[index];
    const bool cleared = index > 0 && variable == variable_code::unused;
    assignments.at(index) =
        cleared ? variable : existing(state, variable, response_code::invalid_selection);
  }
  if (std::exchange(held.assignments, assignments)[0] == assignments[0]) return;
  // The old range means nothing for another quantity.
  held.lower_range = state.primary().lower_limit;
  held.upper_range = state.primary().upper_limit;
  held.range_unit.reset();
}

read_variable_information::reply information_on(device_state& state, std::uint8_t variable) {
  const generic_options& held = state.settings;
  const bool dynamic = held.hart_revision >= 7 && variable >= variable_code::primary &&
                       variable < variable_code::unused;
  if (dynamic) variable = held.assignments.at(variable - variable_code::primary);
  const process_variable& measured =
      held.variables[existing(state, variable, response_code::invalid_selection)];
  read_variable_information::reply information{variable,
                                               measured.serial_number,
                                               measured.unit,
                                               measured.upper_limit,
                                               measured.lower_limit,
                                               measured.damping,
                                               measured.minimum_span};
  if (held.hart_revision >= 6) {
    information.classification = measured.classification;
    information.family = measured.family;
  }
  if (held.hart_revision >= 7) {
    information.acquisition_period = acquisition_period;
    information.properties = flags<variable_property>{}.set(
        variable_property::simulated, state.paths[variable].simulated.has_value());
  }
  return information;
}

simulate_variable simulate(device_state& state, const simulate_variable& asked) {
  existing(state, asked.variable, response_code::invalid_variable);
  auto& simulated = state.paths[asked.variable].simulated;
  if (asked.mode == simulation_mode::normal) {
    simulated.reset();
    const detail::sample measured = state.measure(asked.variable);
    return {asked.variable, asked.mode, measured.unit, measured.value, measured.status};
  }
  if (asked.mode != simulation_mode::fixed) device_state::refuse(10);
  if (asked.unit != state.settings.variables[asked.variable].unit) {
    device_state::refuse(response_code::invalid_unit);
  }
  if (!std::isfinite(asked.value)) device_state::refuse(response_code::invalid_selection);
  simulated = asked;
  return asked;
}

}  // namespace

void generic_device::add_device_variable_commands() {
  device_state& state = *state_;

  on<read_variable_values>(
      [&](const read_variable_values& asked) { return values_of(state, asked); },
      {.known_bytes = 4});
  on<read_assignments>([&] { return assignments_of(state); });
  on<write_assignments>([&](const write_assignments& asked) {
    assign(state, asked);
    return assignments_of(state);
  });
  on<zero_variable>(
      [&](const zero_variable& asked) {
        state.zero(existing(state, asked.variable, response_code::invalid_variable));
        return asked;
      },
      {.guard = guard::configuration});
  on<write_variable_unit>([&](const write_variable_unit& asked) {
    state.change_unit(existing(state, asked.variable), asked.unit, 12);
    return asked;
  });
  on<read_variable_information>([&](const read_variable_information& asked) {
    return information_on(state, asked.variable);
  });
  on<write_variable_damping>([&](write_variable_damping asked) {
    asked.damping = state.change_damping(existing(state, asked.variable), asked.damping);
    return asked;
  });
  on<write_variable_serial>([&](const write_variable_serial& asked) {
    state.settings.variables[existing(state, asked.variable)].serial_number = asked.serial_number;
    return asked;
  });
  on<simulate_variable>([&](const simulate_variable& asked) { return simulate(state, asked); },
                        {.check_limits = false});
  on<read_all_dynamic_variables>(
      [&] { return read_all_dynamic_variables::reply{state.dynamic_variables()}; });
}

}  // namespace hart::sim
