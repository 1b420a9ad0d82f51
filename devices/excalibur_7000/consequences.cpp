#include "excalibur_7000/parts.hpp"

std::string_view hart::detail::excalibur::title_of(excalibur_7000::alarm_id alarm) {
  constexpr std::array titles{"Process variable alarm 1", "Process variable alarm 2",
                              "Process variable alarm 3", "Process variable alarm 4",
                              "PID setpoint alarm 1",     "PID setpoint alarm 2",
                              "Analogue output alarm 1",  "Analogue output alarm 2"};
  const auto code = static_cast<std::size_t>(alarm);
  return code < titles.size() ? titles.at(code) : "An unknown alarm";
}

namespace hart::excalibur_7000 {
namespace {

constexpr const char* relay_may_switch = " A relay may switch at once.";

std::string which_alarm(alarm_id alarm) {
  return fmt::format("{} ({}) will be changed.", detail::excalibur::title_of(alarm), alarm);
}

std::string moves_at_once(std::string_view measured) {
  return fmt::format("The {} will change at once, and the alarms and the output will act on it.",
                     measured);
}

}  // namespace

std::string write_alarm_status::consequence() const { return which_alarm(alarm); }

std::string write_alarm_source::consequence() const { return which_alarm(alarm); }

std::string write_alarm_type::consequence() const { return which_alarm(alarm); }

std::string write_alarm_failsafe::consequence() const {
  return which_alarm(alarm) + relay_may_switch;
}

std::string write_alarm_relay::consequence() const { return which_alarm(alarm) + relay_may_switch; }

std::string write_alarm_low_setpoint::consequence() const { return which_alarm(alarm); }

std::string write_alarm_high_setpoint::consequence() const { return which_alarm(alarm); }

std::string write_alarm_on_delay::consequence() const { return which_alarm(alarm); }

std::string write_alarm_off_delay::consequence() const { return which_alarm(alarm); }

std::string write_pid_state::consequence() const {
  return state == pid_state::off
             ? "Control will stop, and the loop current will be the measurement instead."
             : "The loop current will be the controller's output instead of the measurement.";
}

std::string write_pid_setpoint::consequence() const {
  return fmt::format("While it is on, the controller will drive the process to {:g} {}.", setpoint,
                     symbol_of(unit));
}

std::string write_pid_output::consequence() const {
  return fmt::format("The controller's output will be set to {:g}, which moves what it drives.",
                     output);
}

std::string write_pid_variable::consequence() const {
  return fmt::format("The controller will hold the {} at its setpoint.", variable);
}

std::string write_variable_unit::consequence() const {
  return fmt::format(
      "The {} will be in {}. Alarm setpoints and strapping values carry no unit, so check them.",
      variable, symbol_of(unit));
}

std::string level_trim::consequence() { return moves_at_once("level reading"); }

std::string write_strapping_table::consequence() { return moves_at_once("volume or flow"); }

std::string vessel_dimensions::consequence() { return moves_at_once("volume"); }

}  // namespace hart::excalibur_7000
