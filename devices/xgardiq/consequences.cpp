#include <hart/devices/xgardiq/procedures.hpp>

// What a request will bring about, for the question that comes before it.
namespace hart::xgardiq {
namespace {

std::string current_of(output_level level) {
  if (level == output_level::clean_air) return "the current for clean air";
  return fmt::format("{} mA", 1 + static_cast<unsigned>(level));
}

const char* forced_by(relay_pattern pattern) {
  switch (pattern) {
    case relay_pattern::alarms_inactive:
      return "both alarm relays inactive";
    case relay_pattern::alarm_1_active:
      return "the relay of alarm 1 active, and that of alarm 2 inactive";
    case relay_pattern::alarm_2_active:
      return "the relay of alarm 2 active, and that of alarm 1 inactive";
    case relay_pattern::alarms_active:
      return "both alarm relays active";
    case relay_pattern::fault_active:
      return "the fault relay active";
    default:
      return "the fault relay inactive";
  }
}

}  // namespace

std::string write_alarm::consequence() const {
  const auto code = static_cast<unsigned>(alarm);
  return fmt::format(
      "Code {0} is what `status` calls alarm {1} (gas_alarm_{1}). It will come on when the gas "
      "level "
      "{2} to {3}, and {4}.",
      code, code + 1, settings.direction == alarm_direction::rising ? "rises" : "falls",
      settings.on_threshold,
      settings.latching ? "stay on until it is acknowledged"
                        : fmt::format("go off at {}", settings.off_threshold));
}

std::string write_range::consequence() const {
  return fmt::format(
      "20 mA will stand for {} {}. The control system shows a wrong gas level until it has the "
      "same "
      "range.",
      upper, symbol_of(unit));
}

std::string write_output_levels::consequence() const {
  return fmt::format(
      "The control system will see {} for a fault, {} for a warning, {} under an inhibit and {} "
      "during warm-up.",
      current_of(fault), current_of(warning), current_of(inhibit), current_of(power_on_inhibit));
}

std::string switch_inhibit::consequence() const {
  if (!inhibited) return "The inhibit ends, whoever switched it on.";
  return fmt::format("For {} minutes, neither gas nor a fault will reach the control system.",
                     override_lifetime.count());
}

std::string fix_current_with_alarms::consequence() const {
  if (current == 0) return "The current and the alarm relays will follow the gas again.";
  return fmt::format(
      "The control system will see {} mA as a real value, and the alarm relays will follow that "
      "current instead of the gas, for up to {} minutes.",
      current, override_lifetime.count());
}

std::string test_relays::consequence() const {
  if (pattern == relay_pattern::cancel) return "The relays will follow the detector again.";
  return fmt::format(
      "This forces {}, whatever the detector sees, until `call test_relays cancel`. The plant "
      "takes "
      "that for real.",
      forced_by(pattern));
}

std::string relay_test::consequence() {
  return "The plant will see alarm 1, then alarm 2, and then a fault, and will take each for real.";
}

}  // namespace hart::xgardiq
