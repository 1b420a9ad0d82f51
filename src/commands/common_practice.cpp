#include <hart/commands/common_practice.hpp>

#include <cmath>

namespace hart {

std::string write_range::consequence() const {
  if (!(upper < lower)) return {};
  return fmt::format(
      "This range is reversed: {0} {2} gives 20 mA and {1} {2} gives 4 mA, so the current falls as "
      "the value rises.",
      upper, lower, symbol_of(unit));
}

std::string fix_loop_current::consequence() const {
  if (current == 0) return "The loop current will follow the process again.";
  return fmt::format(
      "The control system will see {} mA as a real value, and no alarm that the current would "
      "signal, until the current is released.",
      current);
}

void simulate_variable::describe(fields& field) {
  field("variable", variable);
  field("mode", mode);
  field("unit", unit, {.open = true, .has_default = true});
  field("value", value, {.open = true, .has_default = true});
  field("status", status);
  field.require(mode != simulation_mode::fixed || (unit != unit::not_used && std::isfinite(value)),
                "a fixed variable needs a unit and a value");
}

std::vector<any_command> common_practice_commands() {
  return command_list<
      read_variable_values, write_damping, write_range, set_upper_range, set_lower_range,
      fix_loop_current, self_test, reset_device, zero_primary_variable, write_primary_unit,
      trim_current_zero, trim_current_gain, write_transfer_function, write_transducer_serial,
      read_assignments, write_assignments, zero_variable, write_variable_unit,
      read_variable_information, write_variable_damping, write_variable_serial,
      write_reply_preambles, lock_device, squawk, find_device, read_lock_state, simulate_variable,
      write_clock, read_clock, read_link_statistics, write_burst_period, write_burst_trigger,
      read_burst_settings, flush_delayed_responses, write_burst_variables, write_burst_command,
      write_burst_mode, read_all_dynamic_variables>();
}

}  // namespace hart
