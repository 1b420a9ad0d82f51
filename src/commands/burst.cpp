#include <hart/commands/burst.hpp>

#include <cmath>

namespace hart {
namespace {

constexpr std::size_t slots = 8;
constexpr std::size_t slots_before_hart7 = 4;

// An older device would ignore the number, and take its only message instead.
void describe_message(fields& field, std::optional<std::uint8_t>& message) {
  field("message", message, {.summary = "from HART 7"});
  field.require(!message || field.revision() == 0 || field.revision() >= 7,
                "a device before HART 7 has one burst message: leave message out");
}

template <class Message>
void describe_trigger(fields& field, Message& holder) {
  field("trigger", holder.trigger);
  field("classification", holder.classification, {.open = true, .has_default = true});
  field("unit", holder.unit, {.open = true, .has_default = true});
  field("level", holder.level, {.open = true, .has_default = true});
}

// The 16-bit command number lies in the middle of the schedule.
void describe_schedule(fields& field, burst_schedule& schedule, std::uint16_t* command) {
  field("message", schedule.message);
  field("message_count", schedule.message_count);
  if (command != nullptr) field("command", *command);
  field("period", schedule.period);
  field("longest_period", schedule.longest_period);
  describe_trigger(field, schedule);
}

}  // namespace

void read_burst_settings::describe(fields& field) { describe_message(field, message); }

void write_burst_trigger::describe(fields& field) {
  field("message", message);
  describe_trigger(field, *this);
  const bool compares = trigger != burst_trigger::continuous && trigger != burst_trigger::on_change;
  field.require(!compares || std::isfinite(level), "this trigger needs a level");
}

void burst_schedule::describe(fields& field) { describe_schedule(field, *this, nullptr); }

void burst_settings::describe(fields& field) {
  if (const auto size = field.bytes_left()) {
    constexpr std::size_t eight_bit_size = 27;
    eight_bit = *size == eight_bit_size;
    schedule = *size > 2 + slots ? std::optional{burst_schedule{}} : std::nullopt;
  }
  if (field.lacks("message")) schedule.reset();
  if (field.lacks("command_byte")) eight_bit = schedule.has_value();
  const bool wide = schedule && !eight_bit;
  field("control", control);
  if (wide) {
    field("command_byte", command_byte);
  } else {
    field("command", command, {.size = 1});
  }
  field("variables", variables, {.min_items = slots_before_hart7});
  if (!schedule) return;
  field.padding(slots - variables.size(), variable_code::unused);
  describe_schedule(field, *schedule, wide ? &command : nullptr);
  field.derived("eight_bit", eight_bit);
}

void write_burst_variables::describe(fields& field) {
  field("variables", variables, {.min_items = 1});
  if (message) field.padding(slots - variables.size(), variable_code::unused);
  describe_message(field, message);
  field.require(message || variables.size() <= slots_before_hart7,
                "more than four variables need a message number, and so HART 7");
}

void write_burst_command::describe(fields& field) {
  const auto size = field.bytes_left();
  if (size) eight_bit = *size == 2;
  const bool wide = size ? *size > 2 : message && !eight_bit;
  field.require(wide || command <= 0xFF,
                "a command above 255 needs a message number, and a device with 16-bit commands");
  field("command", command, {.size = wide || !field.on_wire() ? 2U : 1U});
  describe_message(field, message);
  if (!field.on_wire()) {
    field("eight_bit", eight_bit, {.has_default = true, .summary = "as read_burst_settings says"});
  }
}

void write_burst_mode::describe(fields& field) {
  field("control", control);
  describe_message(field, message);
}

}  // namespace hart
