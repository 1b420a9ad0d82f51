#include "ultima_opir5/parts.hpp"

#include <algorithm>

namespace hart::ultima_opir5::detail {
namespace {

template <class Flag>
struct meaning {
  Flag flag;
  health category;
  std::string_view description;
  std::string_view advice;
};

constexpr std::string_view call_service =
    "Cycle the power; if it returns, have the detector serviced";

constexpr auto fault_meanings = std::to_array<meaning<fault>>({
    {fault::partial_beam_block, health::out_of_specification, "The beam is partly blocked (F1)",
     "Clear the path, and check the alignment"},
    {fault::dirty_lens, health::maintenance_required, "A lens is dirty (F1)",
     "Clean the windows of the source and the receiver"},
    {fault::beam_block, health::failure, "The beam is blocked (F3)",
     "Clear the path: no gas can be detected"},
    {fault::high_ir, health::failure, "Too much infrared reaches the receiver (F0)",
     "Check the path length, and align again"},
    {fault::wire_short, health::failure, "A wire is shorted (F10)", "Check the field wiring"},
    {fault::low_supply_voltage, health::failure, "The supply voltage is low (F6)",
     "Check the supply and its cable"},
    {fault::calibration, health::failure, "Calibration failed (F2)",
     "Clear the path, and zero again"},
    {fault::zero, health::failure, "Zeroing failed (F8)", "Clear the path, and zero again"},
    {fault::gas_left, health::failure, "Test gas was left in the path (F9)", "Remove the test gas"},
    {fault::over_temperature, health::out_of_specification, "The detector is too hot (ot)",
     "Shade it from the heat"},
    {fault::transmitter, health::failure, "The infrared source has a fault (tF7)",
     "Check the source and its supply"},
    {fault::heater, health::failure, "The heater has a fault (F7)", call_service},
    {fault::setup_menu, health::failure, "The setup menu has a fault (F5)",
     "Go through the setup menu to its end"},
    {fault::miscellaneous, health::failure, "There is an internal fault (F7)", call_service},
    {fault::excess_drift, health::failure, "The zero has drifted too far (F0)",
     "Clean the windows, and zero on a clear path"},
    {fault::memory_checksum, health::failure, "A memory checksum is wrong (F7)", call_service},
});

constexpr auto mode_meanings = std::to_array<meaning<operating_mode>>({
    {operating_mode::zero, health::function_check, "The detector is zeroing",
     "Keep the path clear"},
    {operating_mode::start_up, health::function_check, "The detector is starting", "Wait"},
    {operating_mode::align, health::function_check, "The detector is being aligned",
     "Let the alignment and its zero finish"},
    {operating_mode::gas_check, health::function_check,
     "Gas check: the relays are disabled, and the outputs held at 1.5 mA",
     "Remove the test gas, then call write_mode run"},
});

// What says whether the readings can be trusted.
struct detector_state {
  flags<operating_mode> mode;
  flags<fault> faults;
  flags<fault> quick_faults;
};

task<detector_state> read_state(session& device) {
  const auto words = co_await modbus::as_unit(device).read(read_mode::info.number, 2);
  const auto quick = co_await device.execute(read_quick_faults{});
  co_return detector_state{{words.at(0)}, {words.at(1)}, quick.faults};
}

status_report conditions_of(const detector_state& state) {
  status_report report;
  for (const auto& [flag, category, description, advice] : fault_meanings) {
    if (state.faults.has(flag)) {
      report.conditions.push_back(
          {name_of(flag), category, std::string{description}, std::string{advice}});
    } else if (state.quick_faults.has(flag)) {
      report.conditions.push_back(
          {name_of(flag) + "_pending", std::min(category, health::out_of_specification),
           fmt::format("{}; its fault delay is still running", description), std::string{advice}});
    }
  }
  auto unexplained = state.mode;
  for (const auto& [flag, category, description, advice] : mode_meanings) {
    if (!state.mode.has(flag)) continue;
    report.conditions.push_back({name_of(flag) + (flag == operating_mode::start_up ? "" : "_mode"),
                                 category, std::string{description}, std::string{advice}});
    unexplained.set(flag, false);
  }
  if (unexplained.set(operating_mode::run, false).any() || !state.mode.any()) {
    report.conditions.push_back(
        {"undocumented_mode", health::function_check,
         fmt::format("The mode 0x{:04X} is not documented", state.mode.bits),
         "Look at the detector's display"});
  }
  return report;
}

variable_quality quality_of(const detector_state& state) {
  const health category = conditions_of(state).category();
  if (category >= health::function_check || state.quick_faults.has(fault::beam_block))
    return variable_quality::bad;
  return category == health::out_of_specification ? variable_quality::poor : variable_quality::good;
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

std::string in_words(flags<fault> faults) {
  std::vector<std::string_view> words;
  for (const auto& each : fault_meanings) {
    if (faults.has(each.flag)) words.push_back(each.description);
  }
  return words.empty() ? "No fault" : fmt::format("{}", fmt::join(words, "; "));
}

task<gas_levels> read_levels(session& device) {
  const auto words = co_await modbus::as_unit(device).read(read_ppm_level::info.number, 2);
  co_return gas_levels{.lel = static_cast<std::int16_t>(words.at(1)),
                       .ppm = static_cast<std::int16_t>(words.at(0))};
}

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
  const auto calibrated = co_await device.execute(read_gas_id{});
  const gas_levels levels = co_await read_levels(device);
  const value amount = co_await field_of<read_ppm_value>(device);
  const value blocked = co_await field_of<read_beam_block>(device);
  const value signal = co_await field_of<read_alignment>(device);
  const value first_output = co_await field_of<read_analogue_output_1>(device);
  const value second_output = co_await field_of<read_analogue_output_2>(device);
  const detector_state state = co_await read_state(device);
  const variable_quality quality = quality_of(state);
  const operating_mode mode{state.mode.bits};
  const variable_quality output_quality =
      mode == operating_mode::run ? quality : variable_quality::fixed;
  std::vector<reading> values{{"gas", in_lel_metres(levels.lel, calibrated.gas), quality},
                              {"gas_ppm", amount, quality},
                              {"lel_level", whole(levels.lel, "%FS"), quality},
                              {"ppm_level", whole(levels.ppm, "%FS"), quality},
                              {"mode", value{name_of(mode)}},
                              {"beam_block", blocked},
                              {"signal", signal},
                              {"analogue_output_1", first_output, output_quality},
                              {"analogue_output_2", second_output, output_quality}};
  co_return values;
}

task<status_report> read_status(session& device) {
  static constexpr auto relays = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"lel_alarm", "LEL·m alarm"},
       {"lel_warning", "LEL·m warning"},
       {"ppm_warning", "ppm·m warning"}});
  const gas_levels levels = co_await read_levels(device);
  const auto settings =
      co_await modbus::as_unit(device).read(read_lel_alarm::info.number, relays.size());
  const detector_state state = co_await read_state(device);
  status_report report = conditions_of(state);
  bool latching = false;
  for (std::size_t index = 0; index < relays.size(); ++index) {
    const auto relay = decode<lel_relay>(encode(raw_register{settings.at(index)}));
    const int level = index + 1 == relays.size() ? levels.ppm : levels.lel;
    latching = latching || relay.latching;
    if (level < relay.level) continue;
    report.alarms.push_back(
        {std::string{relays[index].first},
         fmt::format("{}: {} % of full scale, set at {} % (derived from the reading)",
                     relays[index].second, level, relay.level)});
  }
  if (latching) {
    report.conditions.push_back(
        {"latched_state_unknown", health::good,
         "Alarms are derived from the readings; whether a relay is still latched is unknown", ""});
  }
  co_return report;
}

}  // namespace hart::ultima_opir5::detail
