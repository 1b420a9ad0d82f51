#include <hart/commands/response_codes.hpp>

#include "excalibur_7000/sim/state.hpp"

#include <cmath>

namespace hart::sim {
namespace {

namespace own = excalibur_7000;

// For a handler that checks the values itself, as a wrong unit has a code of its own.
constexpr handling checks_itself{.guard = guard::configuration, .check_limits = false};

constexpr float any_amount = std::numeric_limits<float>::max();

}  // namespace

void excalibur_7000_device::add_standard_forms() {
  state& held = *held_;
  const auto damp = [this](process_variable& damped, float_seconds wanted) {
    damped.damping = float_seconds{std::round(wanted.count() * 10) / 10};
    if (damped.damping != wanted) warn(hart::detail::excalibur::rounding_responses[0].code);
    return damped.damping;
  };
  on<own::write_damping>([this, damp](const own::write_damping& asked) {
    return own::write_damping{
        damp(settings().variables.at(settings().assignments[0]), asked.damping)};
  });
  on<own::write_variable_damping>([&held, damp](own::write_variable_damping asked) {
    asked.damping = damp(held.at(asked.variable), asked.damping);
    return asked;
  });
  on<own::read_variable_information>([&held](const own::read_variable_information& asked) {
    const process_variable& found = held.at(asked.variable);
    return own::read_variable_information::reply{asked.variable,    found.serial_number,
                                                 found.unit,        found.upper_limit,
                                                 found.lower_limit, found.damping};
  });
}

void excalibur_7000_device::add_measurement_commands() {
  state& held = *held_;
  on<own::read_measurement_mode>([&] { return held.measuring; });
  on<own::write_measurement_mode>(
      [&](const own::write_measurement_mode& asked) { return held.measuring = asked; });
  on<own::read_display_setup>([&] { return held.display; });
  on<own::write_display_setup>(
      [&](const own::write_display_setup& asked) { return held.display = asked; });
  on<own::write_test_control>([](const own::write_test_control& asked) { return asked; });

  on<own::trim_low_level>(
      [&](const own::trim_low_level& asked) {
        held.trim(held.low, {asked.unit, asked.level});
        return asked;
      },
      checks_itself);
  on<own::trim_high_level>(
      [&](const own::trim_high_level& asked) {
        held.trim(held.high, {asked.unit, asked.level});
        return asked;
      },
      checks_itself);
  on<own::write_sensor_limit>(
      [&](const own::write_sensor_limit& asked) {
        if (asked.variable > own::variable::flow) refuse(response_code::invalid_selection);
        process_variable& limited = held.at(asked.variable);
        const float limit = state::converted(asked.upper_limit, asked.unit, limited.unit);
        if (limit == 0) refuse(response_code::too_small);
        limited.upper_limit = state::within(limit, any_amount);
        return asked;
      },
      checks_itself);
}

void excalibur_7000_device::add_control_commands() {
  state& held = *held_;
  on<own::read_pid>([&] { return held.pid; });
  on<own::read_pid_setpoint>([&] {
    const process_variable& target = held.at(own::variable::pid_setpoint);
    return own::write_pid_setpoint{target.unit, target.value};
  });
  on<own::write_pid_state>([&](const own::write_pid_state& asked) {
    held.pid.state = asked.state;
    return asked;
  });
  on<own::write_pid_setpoint>([&](const own::write_pid_setpoint& asked) {
    const process_variable& measured = held.at(held.controlled);
    state::within(state::converted(asked.setpoint, asked.unit, measured.unit),
                  measured.upper_limit);
    held.setpoint = {asked.unit, asked.setpoint};
    return asked;
  });
  on<own::write_autotune_mode>(
      [&](const own::write_autotune_mode& asked) {
        held.pid.autotune_mode = asked.autotune_mode;
        return asked;
      },
      {.guard = guard::configuration});
  on<own::write_pid_tuning>([&](const own::write_pid_tuning& asked) {
    for (const float constant : {asked.gain, asked.reset, asked.rate}) {
      state::within(constant, any_amount);
    }
    held.pid.gain = asked.gain;
    held.pid.reset = asked.reset;
    held.pid.rate = asked.rate;
    held.last_deviation.reset();
    return asked;
  });
  on<own::write_pid_output>([&](const own::write_pid_output& asked) {
    held.pid.output = state::within(asked.output, 100);
    held.last_deviation.reset();
    return asked;
  });
  on<own::write_pid_variable>([&](const own::write_pid_variable& asked) {
    if (std::exchange(held.controlled, asked.variable) != asked.variable) {
      held.setpoint = {held.at(asked.variable).unit, 0};
      held.last_deviation.reset();
    }
    return asked;
  });
}

void excalibur_7000_device::add_geometry_commands() {
  state& held = *held_;
  const auto in_metres = [](float length, unit given) {
    return state::within(state::converted(length, given, unit::metres), any_amount);
  };
  const auto as_level = [&held](float metres) {
    return state::converted(metres, unit::metres, held.at(own::variable::level).unit);
  };
  const auto point_at = [&held](std::uint8_t index) -> float& {
    if (index >= held.strapping.size()) refuse(response_code::too_large);
    return held.strapping[index];
  };

  on<own::read_vessel>([&held, as_level] {
    return own::read_vessel::reply{held.vessel.vessel, held.at(own::variable::level).unit,
                                   as_level(held.vessel.radius), as_level(held.vessel.length),
                                   as_level(held.vessel.end_depth)};
  });
  on<own::write_vessel_type>([&](const own::write_vessel_type& asked) {
    held.vessel.vessel = asked.vessel;
    return asked;
  });
  on<own::write_vessel_dimensions>(
      [&held, in_metres](const own::write_vessel_dimensions& asked) {
        if (held.needs_long_dimensions && !asked.vessel) refuse(response_code::too_few_bytes);
        // A device of the short form takes the vessel type for a unit.
        if (!held.needs_long_dimensions && asked.vessel) {
          refuse(hart::detail::excalibur::unit_responses[0].code);
        }
        const own::vessel_type shape = asked.vessel.value_or(held.vessel.vessel);
        if (shape > own::vessel_type::strapping_table) refuse(response_code::invalid_selection);
        held.vessel = {shape, unit::metres, in_metres(asked.radius, asked.unit),
                       in_metres(asked.length, asked.unit), in_metres(asked.end_depth, asked.unit)};
        return asked;
      },
      checks_itself);

  on<own::read_weir_type>([&] { return own::write_weir_type{held.channel.weir}; });
  on<own::write_weir_type>([&](const own::write_weir_type& asked) {
    held.channel.weir = asked.weir;
    return asked;
  });
  on<own::read_weir_width>([&held, as_level] {
    return own::write_weir_width{held.at(own::variable::level).unit, as_level(held.channel.width)};
  });
  on<own::write_weir_width>(
      [&held, in_metres](const own::write_weir_width& asked) {
        held.channel.width = in_metres(asked.width, asked.unit);
        return asked;
      },
      checks_itself);
  on<own::read_notch_angle>([&] { return own::write_notch_angle{held.channel.angle}; });
  on<own::write_notch_angle>([&](const own::write_notch_angle& asked) {
    held.channel.angle = asked.angle;
    return asked;
  });
  on<own::read_flume_size>([&] { return own::write_flume_size{held.channel.flume}; });
  on<own::write_flume_size>([&](const own::write_flume_size& asked) {
    held.channel.flume = asked.size;
    return asked;
  });

  on<own::read_strapping_point>([point_at](const own::read_strapping_point& asked) {
    return own::strapping_point{asked.index, point_at(asked.index)};
  });
  on<own::write_strapping_point>([point_at](const own::write_strapping_point& asked) {
    return own::strapping_point{asked.index, point_at(asked.index) = asked.value};
  });
}

void excalibur_7000_device::add_alarm_commands() {
  using stored = own::read_alarm::reply;
  const auto settings_of = [this](own::alarm_id alarm) -> stored& {
    return held_->alarms.at(static_cast<std::size_t>(alarm)).settings;
  };
  const auto keeps = [&]<class Write, class Setting>(Setting Write::* from,
                                                     Setting stored::* into) {
    on<Write>([settings_of, from, into](const Write& asked) {
      settings_of(asked.alarm).*into = asked.*from;
      return asked;
    });
  };
  on<own::read_alarm>(
      [settings_of](const own::read_alarm& asked) { return settings_of(asked.alarm); });
  on<own::write_alarm_source>([settings_of](const own::write_alarm_source& asked) {
    if (own::variable{asked.source} > own::variable::pid_setpoint) {
      refuse(response_code::invalid_selection);
    }
    settings_of(asked.alarm).source = asked.source;
    return asked;
  });
  keeps(&own::write_alarm_status::status, &stored::status);
  keeps(&own::write_alarm_type::type, &stored::type);
  keeps(&own::write_alarm_failsafe::failsafe, &stored::failsafe);
  keeps(&own::write_alarm_relay::relay, &stored::relay);
  keeps(&own::write_alarm_low_setpoint::low_setpoint, &stored::low_setpoint);
  keeps(&own::write_alarm_high_setpoint::high_setpoint, &stored::high_setpoint);
  keeps(&own::write_alarm_on_delay::on_delay, &stored::on_delay);
  keeps(&own::write_alarm_off_delay::off_delay, &stored::off_delay);
}

}  // namespace hart::sim
