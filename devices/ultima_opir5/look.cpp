#include "ultima_opir5/parts.hpp"

#include <algorithm>

namespace hart::ultima_opir5::detail {
namespace {

void note_mode(safety_state& seen, flags<operating_mode> mode) {
  using enum operating_mode;
  const auto held = [&](const char* name) {
    seen.held.push_back({name, fmt::format("the detector is in mode {}, and raises no alarm",
                                           operating_mode{mode.bits})});
  };
  switch (operating_mode{mode.bits}) {
    case run:
      return;
    case zero:
    case align:
      return held(held_by_zero);
    case gas_check:
      return held(held_by_gas_check);
    case start_up:
      return seen.blind.push_back(conditions_of({.mode = mode}).front());
  }
  seen.alarms_unknown = fmt::format("The mode 0x{:04X} is not documented.", mode.bits);
  // Such a mode is no proof that one of the others has ended.
  if (mode.has(zero) || mode.has(align)) held(held_by_zero);
  if (mode.has(gas_check)) held(held_by_gas_check);
}

task<> note_faults(session& device, detector_state state, safety_state& seen) {
  const auto quick = co_await device.execute(read_quick_faults{});
  state.quick_faults = quick.faults;
  for (condition& each : failures_in(state)) {
    if (each.name == name_of(fault::beam_block)) {
      each.description += ": no gas can be detected, and a zero would fail (F8)";
    }
    seen.blind.push_back(std::move(each));
  }
  for (const fault lesser :
       {fault::partial_beam_block, fault::dirty_lens, fault::over_temperature}) {
    if (!state.faults.has(lesser) && !state.quick_faults.has(lesser)) continue;
    seen.cautions.push_back(in_words(flags<fault>{}.set(lesser)) + '.');
  }
}

task<> note_logs(session& device, bool latching, safety_state& seen) {
  const auto warnings = co_await device.unless_refused(read_warning_count{});
  const auto alarms = co_await device.unless_refused(read_alarm_count{});
  if (!warnings || !alarms) co_return;
  seen.alarms_logged = std::uint32_t{warnings->count} + alarms->count;
  if (latching && seen.alarms_logged != 0U && seen.alarms.empty()) {
    seen.cautions.emplace_back(
        "An earlier alarm may have left a relay latched, which cannot be read.");
  }
}

}  // namespace

task<gas_levels> read_levels(session& device) {
  const auto words = co_await modbus::as_unit(device).read(read_ppm_level::info.number, 2);
  co_return gas_levels{.lel = static_cast<std::int16_t>(words.at(1)),
                       .ppm = static_cast<std::int16_t>(words.at(0))};
}

task<detector_state> read_mode_and_faults(session& device) {
  const auto words = co_await modbus::as_unit(device).read(read_mode::info.number, 2);
  co_return detector_state{{words.at(0)}, {words.at(1)}, {}};
}

task<relay_settings> read_relay_settings(session& device) {
  relay_settings relays;
  const auto words =
      co_await modbus::as_unit(device).read(read_lel_alarm::info.number, relays.size());
  for (std::size_t index = 0; index < relays.size(); ++index) {
    relays.at(index) = decode<lel_relay>(encode(raw_register{words.at(index)}));
  }
  co_return relays;
}

std::vector<alarm_gauge> gauges_of(gas_levels levels, const relay_settings& relays) {
  const auto gauge = [](const char* alarm, float level, const char* unit, const lel_relay& relay) {
    const float threshold = relay.level;
    // Without a margin, test gas that reads near a level would seem to go and to return.
    return alarm_gauge{alarm, level, unit, threshold, threshold - flicker};
  };
  constexpr const char* lel_scale = "% of the LEL·m scale";
  return {gauge("lel_alarm", levels.lel, lel_scale, relays[0]),
          gauge("lel_warning", levels.lel, lel_scale, relays[1]),
          gauge("ppm_warning", levels.ppm, "% of the ppm·m scale", relays[2])};
}

// The thresholds are read each time, since another master may change them.
task<safety_state> look(session& device, const safety_state* /*before*/) {
  const detector_state state = co_await read_mode_and_faults(device);
  const relay_settings relays = co_await read_relay_settings(device);
  const gas_levels levels = co_await read_levels(device);
  safety_state seen{.gauges = gauges_of(levels, relays)};
  note_mode(seen, state.mode);
  for (const alarm_gauge& each : seen.gauges) {
    if (each.level >= each.on) seen.alarms.push_back({each.alarm, "There is gas in the path."});
  }
  result<void> rest = co_await attempt(note_faults(device, state, seen));
  if (rest.has_value()) {
    rest = co_await attempt(
        note_logs(device, std::ranges::any_of(relays, &lel_relay::latching), seen));
  }
  // An alarm that has been read is worth more than the reason why the rest was not.
  if (seen.alarms.empty()) rest.value();
  co_return seen;
}

}  // namespace hart::ultima_opir5::detail
