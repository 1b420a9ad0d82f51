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

reading current_in(const result<response<read_loop_current::reply>>& output) {
  if (output.has_error()) return {"loop_current", {}, variable_quality::bad};
  const bool held =
      flags<device_status>{output->outcome.device_status}.has(device_status::loop_current_fixed);
  return {"loop_current", with_symbol({unit::milliamperes, output->loop_current}),
          held ? std::optional{variable_quality::fixed} : std::nullopt};
}

// The best that can be said of the gas level in this condition.
variable_quality gas_quality_in(const condition& found) {
  // The saver's bit stays set long after the sensor has recovered.
  if (found.name == "pellistor_saver_occurred") return variable_quality::poor;
  if (blinds(found)) return variable_quality::bad;
  const bool doubtful =
      found.category == health::out_of_specification || found.name == "calibration_required";
  return doubtful ? variable_quality::poor : variable_quality::good;
}

void limit_gas_quality(std::vector<reading>& values, variable_quality best) {
  for (reading& each : values) {
    if (each.name.ends_with("gas")) each.quality = std::min(each.quality.value_or(best), best);
  }
}

// The variables' own quality is not documented to follow the detector's state.
void mark_by_status(std::vector<reading>& values, const status_report& status, bool malfunction) {
  for (const condition& each : status.conditions) limit_gas_quality(values, gas_quality_in(each));
  const bool only_reminds = malfunction && status.category() != health::failure &&
                            std::ranges::any_of(status.conditions, is_reminder);
  if (!only_reminds) return;
  for (reading& each : values) {
    if (each.quality.value_or(variable_quality::good) == variable_quality::good) {
      each.quality = variable_quality::poor;
    }
  }
}

bool shows_malfunction(const reply_status& outcome) {
  return flags<device_status>{outcome.device_status}.has(device_status::malfunction);
}

}  // namespace

task<std::vector<reading>> read_values(session& device) {
  read_device_variables all;
  for (auto code = variable::gas; code <= variable::transmitter_temperature; ++code) {
    all.codes.push_back(code);
  }
  const auto measured = co_await device.execute(all);
  const auto full = co_await attempt(device.execute(read_full_status{}));
  const auto output = co_await attempt(device.execute(read_loop_current{}));
  if (full.has_error() || output.has_error()) co_await throw_if_interrupted();
  std::vector<reading> values{
      reading_of(measured, variable::gas, "gas"),
      current_in(output),
      reading_of(measured, variable::unsuppressed_gas, "unsuppressed_gas"),
      reading_of(measured, variable::obscuration, "obscuration"),
      reading_of(measured, variable::supply_voltage, "supply_voltage"),
      reading_of(measured, variable::sensor_temperature, "sensor_temperature"),
      reading_of(measured, variable::transmitter_temperature, "transmitter_temperature")};

  if (full.has_value()) {
    mark_by_status(values, status_in(*full), shows_malfunction(full->outcome));
  } else {
    limit_gas_quality(values, shows_malfunction(measured.outcome) ? variable_quality::bad
                                                                  : variable_quality::poor);
  }
  co_return values;
}

}  // namespace hart::xgardiq::detail
