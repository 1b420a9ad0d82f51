#include <hart/commands/common_practice.hpp>
#include <hart/commands/generic.hpp>
#include <hart/commands/universal.hpp>
#include <hart/model/setting.hpp>

namespace hart {
namespace {

using output_information = read_output_information::reply;

// What command 15 shows and no standard command sets.
struct output_switches {
  alarm_selection alarm{};
  hart::write_protection write_protection{};

  void describe(fields& field) {
    field("alarm", alarm);
    field("write_protection", write_protection);
  }
};

// A spare has a sensor of its own, so this is only compared.
struct sensor_serial {
  std::uint32_t number = 0;

  void describe(fields& field) { field("number", number); }
};

struct variable_set_up {
  std::uint8_t variable = 0;
  hart::unit unit{};
  float_seconds damping{};

  void describe(fields& field) {
    field("variable", variable);
    field("unit", unit, {.open = true});
    field("damping", damping, {.min = 0, .open = true});
  }
};

struct other_variables {
  list<variable_set_up, 3> variables;

  void describe(fields& field) { field("variables", variables); }
};

task<other_variables> read_other_variables(session& device) {
  const auto assigned = co_await device.execute(read_assignments{});
  other_variables found;
  for (std::size_t slot = 1; slot < assigned.variables.size(); ++slot) {
    const std::uint8_t code = assigned.variables[slot];
    if (code >= variable_code::unused || code == assigned.variables[0]) continue;
    const auto about = co_await device.execute(read_variable_information{code});
    found.variables.push_back({code, about.unit, about.damping});
  }
  co_return found;
}

task<> write_other_variables(session& device, other_variables /*present*/, other_variables wanted) {
  for (const variable_set_up& each : wanted.variables) {
    const auto about = co_await device.execute(read_variable_information{each.variable});
    if (about.unit != each.unit)
      co_await send(device, write_variable_unit{each.variable, each.unit});
    co_await send_if_changed(device, write_variable_damping{each.variable, about.damping},
                             write_variable_damping{each.variable, each.damping});
  }
}

// The wire form of command 105 varies, so what is stored has a form of its own.
struct burst_message {
  burst_control control = burst_control::off;
  std::uint16_t command = 0;
  list<std::uint8_t, 8> variables;
  std::optional<burst_schedule> schedule;

  void describe(fields& field) {
    field("control", control);
    field("command", command);
    field("variables", variables);
    field("schedule", schedule);
  }
};

struct burst_set_up {
  list<burst_message, 8> messages;

  void describe(fields& field) { field("messages", messages); }
};

task<burst_set_up> read_burst_set_up(session& device) {
  burst_set_up found;
  for (std::size_t count = 1; found.messages.size() < count;) {
    read_burst_settings asked;
    if (device.identity().hart_revision >= 7)
      asked.message = static_cast<std::uint8_t>(found.messages.size());
    const auto one = co_await device.execute(asked);
    found.messages.push_back({one.control, one.command, one.variables, one.schedule});
    if (one.schedule) count = std::min<std::size_t>(one.schedule->message_count, 8);
  }
  co_return found;
}

task<> write_burst_message(session& device, burst_message present, burst_message wanted) {
  std::optional<std::uint8_t> number;
  if (wanted.schedule) number = wanted.schedule->message;
  if (present.variables != wanted.variables)
    co_await send(device, write_burst_variables{wanted.variables, number});
  if (present.command != wanted.command) {
    const auto held = co_await device.execute(read_burst_settings{number});
    co_await send(device, write_burst_command{wanted.command, number, held.eight_bit});
  }
  if (const auto& when = wanted.schedule) {
    co_await send(device, write_burst_period{when->message, when->period, when->longest_period});
    co_await send(device, write_burst_trigger{when->message, when->trigger, when->classification,
                                              when->unit, when->level});
  }
  if (present.control != wanted.control)
    co_await send(device, write_burst_mode{wanted.control, number});
}

task<> write_burst_set_up(session& device, burst_set_up present, burst_set_up wanted) {
  for (std::size_t at = 0; at < std::min(present.messages.size(), wanted.messages.size()); ++at) {
    if (to_json(to_value(present.messages[at])) == to_json(to_value(wanted.messages[at]))) continue;
    co_await write_burst_message(device, present.messages[at], wanted.messages[at]);
  }
}

task<write_polling_address> read_address(session& device) {
  const auto loop = co_await device.execute(read_loop_configuration{});
  co_return write_polling_address{loop.address, loop.loop_current_enabled};
}

task<write_reply_preambles> read_preambles(session& device) {
  const auto found = co_await device.execute(read_unique_identifier{});
  if (!found.reply_preambles) throw error{errc::refused, "the device does not report it"};
  co_return write_reply_preambles{*found.reply_preambles};
}

// Devices leave the factory with impossible dates, which cannot be written.
setting tag_setting() {
  const auto with_possible_date = [](write_tag tagged) {
    if (!tagged.date.ok()) tagged.date = std::chrono::year{1900} / 1 / 1;
    return tagged;
  };
  setting made = setting_from("tag", read_tag{});
  made.check = [=](const value& /*present*/, const value& stored, unsigned /*revision*/) {
    encode(with_possible_date(detail::from_stored<write_tag>(stored)));
  };
  made.write = [=](session& device, const value& /*present*/, const value& wanted) {
    return send(device, with_possible_date(detail::from_stored<write_tag>(wanted)));
  };
  return made;
}

std::vector<setting> all_standard_settings() {
  using enum setting_kind;
  const auto send_wanted = [](session& device, auto /*present*/, auto wanted) {
    return send(device, wanted);
  };
  const auto harmless = [](setting label) {
    label.harmless_in_alarm = true;
    return label;
  };
  return {
      harmless(tag_setting()),
      harmless(setting_from("long_tag", read_long_tag{})),
      harmless(setting_from("message", read_message{})),
      harmless(setting_from("assembly_number", read_assembly_number{})),
      setting_from(
          "assignments", read_assignments{},
          [](const variable_assignments& found) { return write_assignments{found.variables}; }),
      setting_from("unit", read_primary_variable{},
                   [](const quantity& found) { return write_primary_unit{found.unit}; }),
      make_setting<other_variables>("other_variables", ordinary, read_other_variables,
                                    write_other_variables),
      setting_from("transfer_function", read_output_information{},
                   [](const output_information& found) {
                     return write_transfer_function{found.transfer_function};
                   }),
      setting_from("range", read_output_information{},
                   [](const output_information& found) {
                     return write_range{found.unit, found.upper_range, found.lower_range};
                   }),
      setting_from("damping", read_output_information{},
                   [](const output_information& found) { return write_damping{found.damping}; }),
      setting_from("switches", read_output_information{},
                   [](const output_information& found) {
                     return output_switches{found.alarm, found.write_protection};
                   }),
      setting_from("sensor_serial", read_transducer_limits{},
                   [](const auto& found) { return sensor_serial{found.serial_number}; }),
      {"current_trim", calibration},
      make_setting<write_reply_preambles>("reply_preambles", line, read_preambles, send_wanted),
      make_setting<burst_set_up>("burst", line, read_burst_set_up, write_burst_set_up),
      make_setting<write_polling_address>("polling_address", address, read_address, send_wanted)};
}

}  // namespace

std::vector<setting> standard_settings(std::initializer_list<std::string_view> names) {
  std::vector<setting> all = all_standard_settings();
  if (names.size() == 0) return all;
  std::vector<setting> chosen;
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(all, name, &setting::name);
    if (found == all.end())
      throw error{errc::unknown_name,
                  fmt::format("there is no standard setting {}", in_quotes(name))};
    chosen.push_back(*found);
  }
  return chosen;
}

}  // namespace hart
