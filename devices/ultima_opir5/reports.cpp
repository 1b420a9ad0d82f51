#include "model/plugins/partial_status.hpp"
#include "ultima_opir5/parts.hpp"

#include <algorithm>

namespace hart::ultima_opir5::detail {
namespace {

task<detector_state> read_state(session& device) {
  detector_state state = co_await read_mode_and_faults(device);
  const auto quick = co_await device.execute(read_quick_faults{});
  state.quick_faults = quick.faults;
  co_return state;
}

bool is_running(const detector_state& state) {
  return operating_mode{state.mode.bits} == operating_mode::run;
}

bool is_watching(const detector_state& state) {
  return is_running(state) && failures_in(state).empty();
}

variable_quality quality_of(const detector_state& state) {
  if (!is_watching(state)) return variable_quality::bad;
  const status_report report{conditions_of(state)};
  return report.category() == health::out_of_specification ? variable_quality::poor
                                                           : variable_quality::good;
}

std::vector<process_alarm> alarms_by(const std::vector<alarm_gauge>& gauges, const char* set) {
  constexpr std::array titles{"LEL·m alarm", "LEL·m warning", "ppm·m warning"};
  std::vector<process_alarm> alarms;
  for (std::size_t index = 0; index < gauges.size(); ++index) {
    const alarm_gauge& gauge = gauges[index];
    if (gauge.level < gauge.on) continue;
    alarms.push_back(
        {gauge.alarm, fmt::format("{}: {:g} % of full scale, {} {:g} % (derived from the reading)",
                                  titles.at(index), gauge.level, set, gauge.on)});
  }
  return alarms;
}

// Empty if the read fails.
template <class T>
task<std::optional<T>> if_readable(task<T> reading) {
  result<T> found = co_await attempt(std::move(reading));
  if (found.has_value()) co_return std::move(*found);
  co_await throw_if_interrupted();
  co_return std::nullopt;
}

value in_lel_metres(std::int16_t level, gas_type gas) {
  const auto percent = static_cast<float>(level);
  switch (gas) {
    case gas_type::methane_iso:
    case gas_type::methane_iec:
      return {percent / 20, "LEL·m"};
    case gas_type::propane_iso:
    case gas_type::propane_iec:
      return {percent / 100, "LEL·m"};
  }
  return {};
}

value whole(std::int64_t number, std::string unit = {}) { return {number, std::move(unit)}; }

// A read's only field.
template <command Read>
task<value> field_of(session& device) {
  const auto received = co_await device.execute(Read{});
  const value shown = to_value(received);
  co_return std::get<value::record>(shown.data).front().value;
}

}  // namespace

task<value> read_info(session& device) {
  using getter = task<value> (*)(session&);
  static constexpr auto parts = std::to_array<std::pair<std::string_view, getter>>({
      {"device_type", field_of<read_model>},
      {"software_revision", field_of<read_software_revision>},
      {"hardware_revision", field_of<read_hardware_revision>},
      {"gas", field_of<read_gas_id>},
      {"gas_units", field_of<read_gas_units>},
      {"clock", field_of<read_clock>},
      {"run_time", field_of<read_run_time>},
  });
  value::record info;
  info.push_back({"device", value{std::string{model.name}}});
  info.push_back({"manufacturer", value{std::string{"MSA"}}});
  info.push_back({"address", whole(device.identity().address.value_or(0))});
  for (const auto& part : parts) {
    value read = co_await part.second(device);
    info.push_back({std::string{part.first}, std::move(read)});
  }
  co_return value{std::move(info)};
}

task<std::vector<reading>> read_values(session& device) {
  using enum variable_quality;
  const gas_levels levels = co_await read_levels(device);
  const auto amount = co_await if_readable(field_of<read_ppm_value>(device));
  const auto state = co_await if_readable(read_state(device));
  const auto calibrated = co_await if_readable(device.execute(read_gas_id{}));
  const auto blocked = co_await if_readable(field_of<read_beam_block>(device));
  const auto signal = co_await if_readable(field_of<read_alignment>(device));
  const auto first_output = co_await if_readable(field_of<read_analogue_output_1>(device));
  const auto second_output = co_await if_readable(field_of<read_analogue_output_2>(device));

  const variable_quality of_gas = state ? quality_of(*state) : poor;
  const variable_quality of_output = state && !is_running(*state) ? fixed : of_gas;
  std::optional<variable_quality> of_the_rest;
  if (!state || !failures_in(*state).empty()) of_the_rest = poor;
  std::vector<reading> values{
      {"gas", calibrated ? in_lel_metres(levels.lel, calibrated->gas) : value{}, of_gas},
      {"gas_ppm", amount.value_or(value{}), of_gas},
      {"lel_level", whole(levels.lel, "%FS"), of_gas},
      {"ppm_level", whole(levels.ppm, "%FS"), of_gas},
      {"mode", state ? value{name_of(operating_mode{state->mode.bits})} : value{}, of_the_rest},
      {"beam_block", blocked.value_or(value{}), of_the_rest},
      {"signal", signal.value_or(value{}), of_the_rest},
      {"analogue_output_1", first_output.value_or(value{}), of_output},
      {"analogue_output_2", second_output.value_or(value{}), of_output}};
  for (reading& each : values) {
    if (std::holds_alternative<std::monostate>(each.value.data)) each.quality = bad;
  }
  co_return values;
}

task<status_report> read_status(session& device) {
  constexpr relay_settings highest_levels{{{60}, {60}, {90}}};
  constexpr hart::detail::status_part gas_part{"gas_level_unknown", "The gas level"};
  constexpr hart::detail::status_part relay_part{"alarm_levels_unknown",
                                                 "Where the alarms are set"};
  constexpr hart::detail::status_part mode_part{"mode_unknown", "Whether the detector is working"};
  constexpr hart::detail::status_part quick_part{"quick_faults_unknown",
                                                 "Whether a fault is pending"};
  hart::detail::partial_status status;
  const auto levels = co_await status.read(gas_part, read_levels(device));
  const auto relays = co_await status.read(relay_part, read_relay_settings(device));
  const auto delayed = co_await status.read(mode_part, read_mode_and_faults(device));
  const auto quick = co_await status.read(quick_part, device.execute(read_quick_faults{}));

  const auto alarms_at = [&relays, &highest_levels](gas_levels read) {
    return alarms_by(gauges_of(read, relays.value_or(highest_levels)),
                     relays ? "set at" : "set no higher than");
  };
  if (levels) status.report.alarms = alarms_at(*levels);
  // A blind detector reads 0, and the beam may have come back before the faults were read.
  if (levels && levels->lel == 0 && levels->ppm == 0 && quick) {
    const auto again = co_await if_readable(read_levels(device));
    if (again) status.report.alarms = alarms_at(*again);
  }
  detector_state state =
      delayed.value_or(detector_state{.mode = flags<operating_mode>{}.set(operating_mode::run)});
  if (quick) state.quick_faults = quick->faults;
  for (condition& each : conditions_of(state)) status.add(std::move(each));
  if (!is_watching(state)) status.report.alarms_incomplete = true;
  if (!relays || std::ranges::any_of(*relays, &lel_relay::latching)) {
    status.add({"latched_state_unknown", health::good,
                "Alarms are derived from the readings; whether a relay is still latched is unknown",
                ""});
  }
  co_return status.report;
}

}  // namespace hart::ultima_opir5::detail
