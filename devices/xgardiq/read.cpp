#include <hart/commands/universal.hpp>
#include <hart/devices/xgardiq/status.hpp>

#include "reports.hpp"

namespace hart::xgardiq::detail {
namespace {

reading reading_of(const response<read_device_variables::reply>& answered, std::uint8_t code,
                   const char* name) {
  const auto* slot = std::ranges::find(answered.slots, code, &variable_slot::code);
  if (slot == answered.slots.end()) return {name, {}, variable_quality::bad};
  const bool stale = answered.outcome.response_code == hart::detail::not_refreshed.code &&
                     slot->status.quality == variable_quality::good;
  return {name, with_symbol({slot->unit, slot->value}),
          stale ? variable_quality::poor : slot->status.quality};
}

}  // namespace

task<std::vector<reading>> read_values(session& device) {
  read_device_variables all;
  for (auto code = variable::gas; code <= variable::transmitter_temperature; ++code) {
    all.codes.push_back(code);
  }
  const auto measured = co_await device.execute(all);
  const auto output = co_await device.execute(read_loop_current{});
  const bool held =
      flags<device_status>{output.outcome.device_status}.has(device_status::loop_current_fixed);
  std::vector<reading> values{
      reading_of(measured, variable::gas, "gas"),
      {"loop_current", with_symbol({unit::milliamperes, output.loop_current}),
       held ? std::optional{variable_quality::fixed} : std::nullopt},
      reading_of(measured, variable::unsuppressed_gas, "unsuppressed_gas"),
      reading_of(measured, variable::obscuration, "obscuration"),
      reading_of(measured, variable::supply_voltage, "supply_voltage"),
      reading_of(measured, variable::sensor_temperature, "sensor_temperature"),
      reading_of(measured, variable::transmitter_temperature, "transmitter_temperature")};

  // The variables' own quality is not documented to follow the detector's state.
  const auto status = co_await device.execute(read_full_status{});
  if (status.safety.has(safety_flag::fault_state) ||
      status.operation.has(operation_flag::start_up)) {
    for (reading& each : values) {
      if (each.name.ends_with("gas")) each.quality = variable_quality::bad;
    }
  }
  co_return values;
}

}  // namespace hart::xgardiq::detail
