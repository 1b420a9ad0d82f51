#include "sim/device_state.hpp"

namespace hart::sim {
namespace {

using detail::device_state;

read_dynamic_variables::reply dynamic_variables_of(const device_state& state) {
  const list<quantity, 4> values = state.dynamic_variables();
  const auto at = [&values](std::size_t index) {
    return index < values.size() ? std::optional{values[index]} : std::nullopt;
  };
  return {state.device.loop_current(), values[0], at(1), at(2), at(3)};
}

write_polling_address change_address(device_state& state, write_polling_address asked) {
  generic_options& held = state.settings;
  if (asked.address > (held.hart_revision == 5 ? 15 : polling_address::highest)) {
    device_state::refuse(response_code::invalid_selection);
  }
  held.address = {asked.address};
  held.loop_current_enabled = asked.loop_current_enabled.value_or(asked.address == 0);
  if (state.parked()) state.fixed_current.reset();
  if (held.hart_revision >= 6) asked.loop_current_enabled = held.loop_current_enabled;
  return asked;
}

read_classifications::reply classifications_of(const device_state& state) {
  const auto of = [&state](std::size_t index) {
    const std::uint8_t variable = state.settings.assignments.at(index);
    return state.has_variable(variable) ? state.settings.variables[variable].classification
                                        : classification::not_used;
  };
  return {of(0), of(1), of(2), of(3)};
}

read_device_variables::reply slots_of(const device_state& state, const read_device_variables& asked,
                                      time_of_day now) {
  read_device_variables::reply values{state.extended_flags()};
  for (const std::uint8_t variable : asked.codes) {
    if (variable > variable_code::unused) device_state::refuse(response_code::invalid_selection);
    const detail::sample measured = state.measure(variable);
    values.slots.push_back(
        {variable, measured.classification, measured.unit, measured.value, measured.status});
  }
  if (state.settings.hart_revision >= 7) values.time_stamp = now;
  return values;
}

read_output_information::reply output_of(const device_state& state) {
  const generic_options& held = state.settings;
  constexpr std::uint8_t not_used = 250;
  return {alarm_selection::high,
          held.transfer_function,
          state.range_unit(),
          held.upper_range,
          held.lower_range,
          state.primary().damping,
          held.write_protected ? write_protection::on : write_protection::off,
          held.hart_revision >= 7 ? not_used : static_cast<std::uint8_t>(held.device_type >> 8U),
          held.hart_revision >= 6 ? std::optional{false} : std::nullopt};
}

reset_configuration_changed clear_change_flag(device_state& state,
                                              const reset_configuration_changed& asked) {
  if (asked.change_counter.value_or(state.change_counter) != state.change_counter) {
    device_state::refuse(9);
  }
  state.flags_of(state.from_primary).configuration_changed = false;
  if (state.settings.hart_revision < 7) return {};
  return {state.change_counter};
}

bytes compare_status(device_state& state, byte_view last_read, bytes status) {
  if (last_read.empty()) return status;
  if (last_read.size() < status.size()) device_state::refuse(response_code::too_few_bytes);
  if (std::equal(status.begin(), status.end(), last_read.begin())) {
    state.flags_of(state.from_primary).acknowledged_status = status;
  } else {
    state.warn(14);
  }
  return status;
}

}  // namespace

void generic_device::add_universal_commands() {
  device_state& state = *state_;
  generic_options& held = state.settings;
  const auto known_bytes = [&held](unsigned from_revision, std::size_t before) {
    return held.hart_revision >= from_revision ? handling{}.known_bytes : before;
  };
  const auto identify_if = [&state](bool matches) {
    if (!matches) stay_silent();
    return state.identify();
  };

  on<read_unique_identifier>([&] { return state.identify(); });
  on<read_primary_variable>([&] { return state.dynamic_variables()[0]; });
  on<read_loop_current>(
      [&, this] { return read_loop_current::reply{loop_current(), state.percent_of_range()}; });
  on<read_dynamic_variables>([&] { return dynamic_variables_of(state); });
  on<write_polling_address>(
      [&](const write_polling_address& asked) { return change_address(state, asked); },
      {.guard = guard::configuration, .check_limits = false, .known_bytes = known_bytes(6, 1)});
  on<read_loop_configuration>([&] {
    return read_loop_configuration::reply{static_cast<std::uint8_t>(held.address.number),
                                          held.loop_current_enabled};
  });
  on<read_classifications>([&] { return classifications_of(state); });
  on<read_device_variables>(
      [&, this](const read_device_variables& asked) {
        return slots_of(state, asked, device_time().time);
      },
      {.known_bytes = known_bytes(7, 4)});
  on<identify_by_tag>([&held, identify_if](const identify_by_tag& asked) {
    return identify_if(asked.tag == held.tag);
  });
  on<read_message>([&] { return write_message{held.message}; });
  on<read_tag>([&] { return write_tag{held.tag, held.descriptor, held.date}; });
  on<read_transducer_limits>([&] {
    const process_variable& primary = state.primary();
    return read_transducer_limits::reply{primary.serial_number, primary.unit, primary.upper_limit,
                                         primary.lower_limit, primary.minimum_span};
  });
  on<read_output_information>([&] { return output_of(state); });
  on<read_assembly_number>([&] { return write_assembly_number{held.assembly_number}; });
  on<write_message>([&](const write_message& asked) {
    held.message = asked.message;
    return asked;
  });
  on<write_tag>([&](const write_tag& asked) {
    held.tag = asked.tag;
    held.descriptor = asked.descriptor;
    held.date = asked.date;
    return asked;
  });
  on<write_assembly_number>([&](const write_assembly_number& asked) {
    held.assembly_number = asked.assembly_number;
    return asked;
  });
  on<read_long_tag>([&] { return write_long_tag{held.long_tag}; });
  on<identify_by_long_tag>([&held, identify_if](const identify_by_long_tag& asked) {
    return identify_if(asked.long_tag == held.long_tag);
  });
  on<write_long_tag>([&](const write_long_tag& asked) {
    held.long_tag = asked.long_tag;
    return asked;
  });
  on<reset_configuration_changed>(
      [&](const reset_configuration_changed& asked) { return clear_change_flag(state, asked); },
      {.guard = guard::none, .known_bytes = known_bytes(7, 0)});
  on_raw(read_additional_status::info.number, effect::read,
         [&, this](byte_view asked) { return compare_status(state, asked, additional_status()); },
         {.known_bytes = known_bytes(7, 0)});
}

}  // namespace hart::sim
