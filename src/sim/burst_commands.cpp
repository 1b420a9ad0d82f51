#include "sim/device_state.hpp"
#include "sim/unit_conversion.hpp"

#include <cmath>

namespace hart::sim {
namespace {

using namespace std::chrono_literals;
using detail::burst_message;
using detail::device_state;

constexpr std::uint8_t adjusted = 8;
constexpr std::array<std::uint16_t, 7> burstable{1, 2, 3, 9, 33, 48, 110};

burst_message& message_at(device_state& state, std::optional<std::uint8_t> number) {
  if (number.value_or(0) >= state.bursts.size()) {
    device_state::refuse(hart::detail::invalid_burst_message.code);
  }
  return state.bursts[number.value_or(0)];
}

// The next longer of 0.5, 1, 2 ... 32 s, or any period from a minute to an hour.
ticks offered_period(ticks wanted) {
  for (ticks period = 500ms; period <= 32s; period *= 2) {
    if (wanted <= period) return period;
  }
  return std::clamp<ticks>(wanted, 1min, 1h);
}

bool has_slots(const burst_message& message) {
  return message.command == 9 || message.command == 33;
}

bool compares(burst_trigger trigger) {
  return trigger != burst_trigger::continuous && trigger != burst_trigger::on_change;
}

detail::sample watched_by(const device_state& state, const burst_message& message) {
  if (has_slots(message)) return state.measure(message.variables[0]);
  return state.measure(message.command == 2 ? variable_code::percent_of_range
                                            : state.settings.assignments[0]);
}

// The watched value in the unit of the trigger, which may be another than the variable's.
float trigger_value(const device_state& state, const burst_message& message) {
  const detail::sample watched = watched_by(state, message);
  const auto convert = detail::find_conversion(watched.unit, message.schedule.unit);
  return convert ? convert->of_value(watched.value) : no_value;
}

void change_trigger(device_state& state, const write_burst_trigger& asked) {
  burst_message& message = message_at(state, asked.message);
  if (asked.trigger > burst_trigger::on_change) device_state::refuse(13);
  if (compares(asked.trigger)) {
    const detail::sample watched = watched_by(state, message);
    if (asked.classification != watched.classification) device_state::refuse(11);
    if (!detail::find_conversion(watched.unit, asked.unit)) device_state::refuse(12);
    if (!std::isfinite(asked.level)) device_state::refuse(response_code::invalid_selection);
    if (asked.trigger == burst_trigger::window && asked.level < 0) {
      device_state::refuse(response_code::too_small);
    }
  }
  message.schedule.trigger = asked.trigger;
  message.schedule.classification = asked.classification;
  message.schedule.unit = asked.unit;
  message.schedule.level = asked.level;
  message.last_value = no_value;
}

void reset_unfit_trigger(device_state& state, burst_message& message) {
  burst_schedule& schedule = message.schedule;
  if (!compares(schedule.trigger)) return;
  if (detail::find_conversion(watched_by(state, message).unit, schedule.unit)) return;
  schedule.trigger = burst_trigger::continuous;
  state.warn(adjusted);
}

list<std::uint8_t, 8> all_slots(const device_state& state, list<std::uint8_t, 8> variables) {
  const std::size_t count = state.settings.hart_revision >= 7 ? 8 : 4;
  while (variables.size() < count) variables.push_back(variable_code::unused);
  return variables;
}

write_burst_variables change_variables(device_state& state, write_burst_variables asked) {
  if (!asked.message && asked.variables.size() > 4)
    device_state::refuse(response_code::too_few_bytes);
  burst_message& message = message_at(state, asked.message);
  for (const std::uint8_t& variable : asked.variables) {
    const bool left_empty =
        variable == variable_code::unused && &variable != asked.variables.begin();
    if (!left_empty && state.measure(variable).unit == unit::not_used) {
      device_state::refuse(response_code::invalid_selection);
    }
  }
  message.variables = asked.variables;
  reset_unfit_trigger(state, message);
  if (state.settings.hart_revision >= 7) asked.message = asked.message.value_or(0);
  return asked;
}

burst_settings settings_of(device_state& state, std::optional<std::uint8_t> number) {
  const burst_message& message = message_at(state, number);
  burst_settings held{message.control, message.command, all_slots(state, message.variables),
                      std::nullopt};
  if (state.settings.hart_revision < 7) return held;
  held.schedule = message.schedule;
  held.schedule->message = number.value_or(0);
  held.schedule->message_count = static_cast<std::uint8_t>(state.bursts.size());
  if (!number) held.command_byte = message.command;
  return held;
}

bytes request_data(const burst_message& message) {
  if (!has_slots(message)) return {};
  bytes variables{message.variables.begin(), message.variables.end()};
  std::erase(variables, variable_code::unused);
  return variables;
}

// The time stamp of command 9 changes by itself, so it does not count as a change.
bytes compared_data(const reply& content) {
  constexpr std::size_t time_stamp = 4;
  bytes data = content.data;
  if (content.command == 9 && data.size() > time_stamp) data.resize(data.size() - time_stamp);
  return data;
}

bool is_triggered(const burst_message& message, float value, const reply& content) {
  const float level = message.schedule.level;
  switch (message.schedule.trigger) {
    case burst_trigger::window:
      return !(std::abs(value - message.last_value) <= level);
    case burst_trigger::rising:
      return value > level;
    case burst_trigger::falling:
      return value < level;
    case burst_trigger::on_change:
      return compared_data(content) != message.last_data;
    default:
      return true;
  }
}

}  // namespace

bool generic_device::bursting() const {
  return std::any_of(state_->bursts.begin(), state_->bursts.end(),
                     [](const burst_message& each) { return each.control != burst_control::off; });
}

std::optional<reply> generic_device::next_burst(bool primary_master, time_point now) {
  if (!wake(now)) return std::nullopt;
  std::vector<burst_message*> longest_waiting;
  for (burst_message& message : state_->bursts) {
    if (message.control != burst_control::off) longest_waiting.push_back(&message);
  }
  std::sort(longest_waiting.begin(), longest_waiting.end(), [](auto* left, auto* right) {
    return std::tie(left->last_sent, left) < std::tie(right->last_sent, right);
  });

  for (burst_message* message : longest_waiting) {
    // Before HART 7 a device takes every turn.
    const auto waited = [&](ticks period) {
      return settings().hart_revision < 7 || !message->last_sent ||
             now - *message->last_sent >= period;
    };
    if (!waited(message->schedule.period)) continue;
    const bytes data = request_data(*message);
    auto content = state_->handle({message->command, data, primary_master}).answer;
    if (!content) continue;
    const float value = trigger_value(*state_, *message);
    if (!is_triggered(*message, value, *content) && !waited(message->schedule.longest_period)) {
      continue;
    }
    message->last_sent = now;
    message->last_value = value;
    message->last_data = compared_data(*content);
    ++state_->statistics.bursts;
    content->device_status = state_->status_for(primary_master);
    return content;
  }
  return std::nullopt;
}

void generic_device::add_burst_commands() {
  device_state& state = *state_;
  const bool numbered = state.settings.hart_revision >= 7;
  state.bursts.resize(numbered ? 3 : 1);
  const auto knowing = [numbered](std::size_t old_size) {
    return handling{.check_limits = false, .known_bytes = numbered ? 255 : old_size};
  };

  on<write_burst_period>(
      [&](const write_burst_period& asked) {
        burst_schedule& schedule = message_at(state, asked.message).schedule;
        schedule.period = offered_period(asked.period);
        schedule.longest_period = std::max(offered_period(asked.longest_period), schedule.period);
        if (schedule.period != asked.period || schedule.longest_period != asked.longest_period) {
          state.warn(adjusted);
        }
        return write_burst_period{asked.message, schedule.period, schedule.longest_period};
      },
      {.check_limits = false});
  on<write_burst_trigger>(
      [&](const write_burst_trigger& asked) {
        change_trigger(state, asked);
        return asked;
      },
      {.check_limits = false});
  on<read_burst_settings>(
      [&](const read_burst_settings& asked) { return settings_of(state, asked.message); },
      knowing(0));
  on<write_burst_variables>(
      [&](const write_burst_variables& asked) { return change_variables(state, asked); },
      knowing(4));
  on<write_burst_command>(
      [&](const write_burst_command& asked) {
        if (asked.eight_bit) refuse(response_code::too_few_bytes);
        burst_message& message = message_at(state, asked.message);
        const bool suits = std::count(burstable.begin(), burstable.end(), asked.command) != 0;
        if (!suits || !state.handlers.contains(asked.command))
          refuse(response_code::invalid_selection);
        message.command = static_cast<std::uint8_t>(asked.command);
        reset_unfit_trigger(state, message);
        return asked;
      },
      knowing(1));
  on<write_burst_mode>(
      [&](const write_burst_mode& asked) {
        burst_message& message = message_at(state, asked.message);
        if (asked.control > burst_control::on) refuse(response_code::invalid_selection);
        message.control = asked.control;
        message.last_sent.reset();
        return asked;
      },
      knowing(1));
}

}  // namespace hart::sim
