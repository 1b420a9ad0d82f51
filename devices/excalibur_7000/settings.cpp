#include "settings.hpp"

#include <hart/commands/generic.hpp>
#include <hart/devices/excalibur_7000.hpp>
#include <hart/model/setting.hpp>

#include "excalibur_7000/parts.hpp"

namespace hart::excalibur_7000 {
namespace {

struct stored_measurement {
  hart::unit unit{};
  float maximum = no_value;
  float_seconds damping{};

  void describe(fields& field) {
    field("unit", unit, {.open = true});
    field("maximum", maximum, {.min = 0});
    field("damping", damping, {.min = 0, .max = 100});
  }
};

task<stored_measurement> read_measurement(session& device, variable measured) {
  const auto found = co_await device.execute(read_variable_information{measured});
  co_return stored_measurement{found.unit, found.upper_limit, found.damping};
}

task<> write_measurement(session& device, variable measured, stored_measurement present,
                         stored_measurement wanted) {
  co_await send_if_changed(device, write_variable_unit{measured, present.unit},
                           write_variable_unit{measured, wanted.unit});
  co_await send_if_changed(device, write_sensor_limit{measured, present.unit, present.maximum},
                           write_sensor_limit{measured, wanted.unit, wanted.maximum});
  co_await send_if_changed(device, write_variable_damping{measured, present.damping},
                           write_variable_damping{measured, wanted.damping});
}

setting measurement_setting(variable measured) {
  setting made = make_setting<stored_measurement>(
      name_of(measured), setting_kind::ordinary,
      [measured](session& device) { return read_measurement(device, measured); },
      [measured](session& device, stored_measurement present, stored_measurement wanted) {
        return write_measurement(device, measured, present, wanted);
      });
  made.check = [measured](const value& /*present*/, const value& stored, unsigned /*revision*/) {
    const auto wanted = hart::detail::from_stored<stored_measurement>(stored);
    encode(wanted);
    encode(write_sensor_limit{measured, wanted.unit, wanted.maximum});
  };
  return made;
}

task<read_vessel::reply> read_stored_vessel(session& device) {
  const auto found = co_await device.execute(read_vessel{});
  co_return static_cast<const read_vessel::reply&>(found);
}

task<> write_stored_vessel(session& device, read_vessel::reply present, read_vessel::reply wanted) {
  co_await send_if_changed(device, write_vessel_type{present.vessel},
                           write_vessel_type{wanted.vessel});
  present.vessel = wanted.vessel;
  if (to_json(to_value(present)) == to_json(to_value(wanted))) co_return;
  co_await set_vessel_dimensions(device,
                                 {wanted.unit, wanted.radius, wanted.length, wanted.end_depth});
}

setting vessel_setting() {
  setting made = make_setting<read_vessel::reply>("vessel", setting_kind::ordinary,
                                                  read_stored_vessel, write_stored_vessel);
  made.check = [](const value& /*present*/, const value& stored, unsigned /*revision*/) {
    const auto wanted = hart::detail::from_stored<read_vessel::reply>(stored);
    encode(write_vessel_type{wanted.vessel});
    encode(write_vessel_dimensions{wanted.unit, wanted.radius, wanted.length, wanted.end_depth});
  };
  return made;
}

struct stored_strapping {
  std::uint8_t first_index = 0;
  list<float, 256> values;

  void describe(fields& field) {
    field("first_index", first_index);
    field("values", values);
  }
};

task<stored_strapping> read_stored_strapping(session& device) {
  attendant nobody;
  const strapping_table table = co_await read_strapping_table::run(device, nobody);
  stored_strapping found{table.points[0].index};
  for (const strapping_point& point : table.points) found.values.push_back(point.value);
  co_return found;
}

task<> write_stored_strapping(session& device, stored_strapping present, stored_strapping wanted) {
  for (std::size_t at = 0; at < wanted.values.size(); ++at) {
    if (at < present.values.size() && present.values[at] == wanted.values[at]) continue;
    co_await send(device, write_strapping_point{static_cast<std::uint8_t>(wanted.first_index + at),
                                                wanted.values[at]});
  }
}

setting strapping_setting() {
  setting made = make_setting<stored_strapping>("strapping_table", setting_kind::ordinary,
                                                read_stored_strapping, write_stored_strapping);
  made.check = [](const value& held, const value& stored, unsigned /*revision*/) {
    const auto present = hart::detail::from_stored<stored_strapping>(held);
    const auto wanted = hart::detail::from_stored<stored_strapping>(stored);
    encode(wanted);
    if (present.first_index == wanted.first_index && present.values.size() == wanted.values.size())
      return;
    throw error{errc::wrong_device, fmt::format("the device has {} points from index {}",
                                                present.values.size(), present.first_index)};
  };
  return made;
}

struct stored_alarm : read_alarm::reply {
  void describe(fields& field) {
    field("status", status);
    field("source", source);
    field("type", type);
    field("high_setpoint", high_setpoint);
    field("low_setpoint", low_setpoint);
    field("on_delay", on_delay, {.min = 0});
    field("off_delay", off_delay, {.min = 0});
    field("failsafe", failsafe);
    field("relay", relay);
  }
};

task<stored_alarm> read_stored_alarm(session& device, alarm_id id) {
  const auto found = co_await device.execute(read_alarm{id});
  co_return stored_alarm{static_cast<const read_alarm::reply&>(found)};
}

// The status seems to be what arms the alarm, so 0 goes first and any other last.
task<> write_stored_alarm(session& device, alarm_id id, stored_alarm from, stored_alarm to) {
  const write_alarm_status old_status{id, from.status};
  const write_alarm_status new_status{id, to.status};
  if (to.status == 0) co_await send_if_changed(device, old_status, new_status);
  co_await send_if_changed(device, write_alarm_source{id, from.source},
                           write_alarm_source{id, to.source});
  co_await send_if_changed(device, write_alarm_type{id, from.type}, write_alarm_type{id, to.type});
  const bool high_leads = to.low_setpoint > from.high_setpoint;
  if (high_leads) co_await send(device, write_alarm_high_setpoint{id, to.high_setpoint});
  co_await send_if_changed(device, write_alarm_low_setpoint{id, from.low_setpoint},
                           write_alarm_low_setpoint{id, to.low_setpoint});
  if (!high_leads)
    co_await send_if_changed(device, write_alarm_high_setpoint{id, from.high_setpoint},
                             write_alarm_high_setpoint{id, to.high_setpoint});
  co_await send_if_changed(device, write_alarm_failsafe{id, from.failsafe},
                           write_alarm_failsafe{id, to.failsafe});
  co_await send_if_changed(device, write_alarm_on_delay{id, from.on_delay},
                           write_alarm_on_delay{id, to.on_delay});
  co_await send_if_changed(device, write_alarm_off_delay{id, from.off_delay},
                           write_alarm_off_delay{id, to.off_delay});
  co_await send_if_changed(device, write_alarm_relay{id, from.relay},
                           write_alarm_relay{id, to.relay});
  if (to.status != 0) co_await send_if_changed(device, old_status, new_status);
}

// The failsafe side is the alarm's direction, so its setpoints make no sense without it.
setting alarm_setting(alarm_id id) {
  setting made = make_setting<stored_alarm>(
      fmt::format("alarm_{}", id), setting_kind::ordinary,
      [id](session& device) { return read_stored_alarm(device, id); },
      [id](session& device, stored_alarm present, stored_alarm wanted) {
        return write_stored_alarm(device, id, present, wanted);
      });
  made.moves_output = [](const value& held, const value& stored) {
    const auto present = hart::detail::from_stored<stored_alarm>(held);
    const auto wanted = hart::detail::from_stored<stored_alarm>(stored);
    return present.failsafe != wanted.failsafe || present.relay != wanted.relay;
  };
  return made;
}

// Writing it may start a tuning run, so it is only compared.
struct stored_autotune {
  std::uint8_t mode = 0;

  void describe(fields& field) { field("mode", mode); }
};

// While the controller runs, its output is a live value.
write_pid_output manual_output(const read_pid::reply& found) {
  return {found.state == pid_state::off ? found.output : no_value};
}

bool is_in_automatic(const value& settings) {
  const value* state = settings.find("pid_state");
  return state != nullptr &&
         hart::detail::from_stored<write_pid_state>(*state).state != pid_state::off;
}

// No command tells which measurement the controller holds, so it may be any of them.
bool may_feed_controller(std::string_view name) {
  constexpr std::array names{"measurement_mode", "level",       "volume",     "flow",
                             "assignments",      "range",       "vessel",     "weir_type",
                             "weir_width",       "notch_angle", "flume_size", "strapping_table",
                             "pid_tuning"};
  return std::ranges::count(names, name) != 0;
}

// The manual has no list of an alarm's sources either. Only the output alarms surely watch none.
std::vector<std::string> units_behind(std::string_view name) {
  if (name == "strapping_table") return {"volume.unit", "flow.unit"};
  if (name == "pid_setpoint" || name.starts_with("alarm_process") ||
      name.starts_with("alarm_setpoint")) {
    return {"level.unit", "volume.unit", "flow.unit"};
  }
  return {};
}

}  // namespace

std::vector<setting> list_settings() {
  using enum setting_kind;
  std::vector<setting> all = standard_settings({"tag", "message", "assembly_number"});
  all.insert(
      all.end(),
      {setting_from("measurement_mode", read_measurement_mode{}),
       measurement_setting(variable::level), measurement_setting(variable::volume),
       measurement_setting(variable::flow), setting_from("assignments", read_assignments{}),
       standard_settings({"range"}).front(), vessel_setting(),
       setting_from("weir_type", read_weir_type{}), setting_from("weir_width", read_weir_width{}),
       setting_from("notch_angle", read_notch_angle{}),
       setting_from("flume_size", read_flume_size{}), strapping_setting(),
       setting_from("display", read_display_setup{}),
       setting_from("pid_tuning", read_pid{},
                    [](const read_pid::reply& found) {
                      return write_pid_tuning{found.gain, found.reset, found.rate};
                    }),
       setting_from(
           "autotune_mode", read_pid{},
           [](const read_pid::reply& found) { return stored_autotune{found.autotune_mode}; }),
       standard_settings({"sensor_serial"}).front()});
  for (std::uint8_t code = 0; alarm_id{code} <= alarm_id::output_2; ++code) {
    all.push_back(alarm_setting(alarm_id{code}));
  }
  all.insert(
      all.end(),
      {setting_from("pid_setpoint", read_pid_setpoint{}, output),
       setting_from(
           "pid_state", read_pid{},
           [](const read_pid::reply& found) { return write_pid_state{found.state}; }, output),
       setting_from("pid_output", read_pid{}, manual_output, output),
       {"pid_variable", output},
       {"level_trim", calibration},
       {"reply_preambles", line},
       {"burst", line},
       {"polling_address", address}});
  for (setting& each : all) {
    each.harmless_in_alarm = true;  // None of its alarms is of gas or flame.
    each.depends_on = units_behind(each.name);
    if (may_feed_controller(each.name)) each.feeds_controller = is_in_automatic;
  }
  return all;
}

}  // namespace hart::excalibur_7000
