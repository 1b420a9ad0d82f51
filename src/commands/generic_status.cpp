#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>

#include "commands/generic_reports.hpp"
#include "model/plugins/partial_status.hpp"

namespace hart::detail {
namespace {

constexpr status_part additional_part{"additional_status_unknown", "The additional status"};
constexpr status_part extended_part{"extended_status_unknown", "The extended status"};
constexpr status_part multidrop_part{"loop_mode_unknown", "Whether the current is parked", false};

// HART 5 cannot be asked, but parks its current at every polling address above 0.
task<bool> is_multidrop(session& device) {
  if (device.identity().hart_revision < 6) co_return device.identity().address.value_or(0) != 0;
  const auto loop = co_await device.unless_refused(read_loop_configuration{});
  co_return loop && !loop->loop_current_enabled;
}

template <class Bytes>
bool any_set(const Bytes& status) {
  return std::any_of(status.begin(), status.end(), [](std::uint8_t byte) { return byte != 0; });
}

// Without a plugin of its own, this bit is all that is known of a device's alarms.
void list_alert_as_alarm(status_report& report) {
  const auto alert = std::ranges::find(report.conditions, name_of(extended_status::variable_alert),
                                       &condition::name);
  if (alert == report.conditions.end()) return;
  report.alarms.push_back({alert->name, alert->description});
  report.conditions.erase(alert);
}

bool is_gas_concentration(unit measured) {
  using enum unit;
  constexpr std::array units{percent_lel, ppm, ppb, percent_by_volume, micrograms_per_cubic_metre};
  return std::ranges::count(units, measured) != 0;
}

// Flame and ultrasonic detectors have no unit of their own, so only a plain quantity rules one out.
bool may_be_of_a_detector(unit measured) {
  using enum unit;
  constexpr std::array units{percent, decibels, milliamperes, not_used, none, unknown, special};
  return is_gas_concentration(measured) || std::ranges::count(units, measured) != 0 ||
         symbol_of(measured).starts_with("(unit");
}

task<bool> measures_gas(session& device) {
  const auto measured = co_await device.unless_refused(read_primary_variable{});
  co_return measured&& is_gas_concentration(measured->unit);
}

// A simulation masks the alarms of any device, and a failure or a function check those of a
// detector. Gas that is off the scale may be an alarm that only the current signals.
task<bool> cannot_see(session& device, const status_report& report) {
  if (report.has(name_of(standard_status_0::variable_simulated)) ||
      report.has(name_of(standard_status_1::status_simulated))) {
    co_return true;
  }
  const bool masked =
      report.category() == health::failure || report.has(name_of(extended_status::function_check));
  const bool off_scale = report.has(name_of(device_status::loop_current_saturated)) &&
                         !report.has(name_of(device_status::loop_current_fixed));
  if (!masked && !off_scale) co_return false;
  task<bool> asking = masked ? may_be_a_detector(device) : measures_gas(device);
  const result<bool> detects = co_await attempt(std::move(asking));
  if (detects.has_value()) co_return *detects;
  co_await throw_if_interrupted();
  co_return true;
}

}  // namespace

const known_instrument* lacking_its_plugin(const session& device) {
  if (device.plugin().model.type != 0) return nullptr;
  const auto* const found =
      std::ranges::find(known_instruments, device.identity().device_type, &known_instrument::type);
  return found == known_instruments.end() ? nullptr : found;
}

condition plugin_missing(const known_instrument& instrument) {
  return {"plugin_missing", health::out_of_specification,
          fmt::format("Only the plugin {0} knows this device's own alarms and faults, and it is "
                      "not in use. Link hart::{1}, include <hart/devices/{1}.hpp> and add "
                      "hart::{1}::make_plugin() to the options' plugins, or link hart::devices and "
                      "use hart::all_plugins().",
                      instrument.plugin, instrument.module),
          "If the program has that plugin, do not ask for `generic` by name."};
}

task<bool> may_be_a_detector(session& device) {
  if (const auto* known = lacking_its_plugin(device)) co_return known->detects_gas_or_flame;
  const auto measured = co_await device.unless_refused(read_primary_variable{});
  co_return !measured || may_be_of_a_detector(measured->unit);
}

task<status_report> generic_status(session& device) {
  const unsigned revision = device.identity().hart_revision;
  partial_status parts;
  // Sent raw, because a refusal carries the status byte too.
  auto asking =
      parts.read(additional_part, device.transact(make_request(read_additional_status{})));
  const std::optional<reply> received = co_await asking;
  if (!received) co_return parts.report;
  const std::uint8_t code = received->response_code;
  const flags<device_status> status{received->device_status};
  auto additional =
      decode<additional_status>(is_refusal(code) ? byte_view{} : received->data, revision);
  if (!additional.extended_status && revision >= 6) {
    const auto found = co_await parts.read(extended_part, device.execute(read_unique_identifier{}));
    if (found) additional.extended_status = found->extended_status;
  }
  std::optional<bool> multidrop;
  if (status.has(device_status::loop_current_fixed)) {
    multidrop = co_await parts.read(multidrop_part, is_multidrop(device));
  }

  status_report& report = parts.report;
  const auto standard = standard_conditions(status, additional, multidrop.value_or(false));
  report.conditions.insert(report.conditions.begin(), standard.begin(), standard.end());
  list_alert_as_alarm(report);
  if (any_set(additional.device_specific) || any_set(additional.more)) {
    report.alarms_incomplete = true;
    parts.add({"device_specific_status", health::good,
               fmt::format("Bits that only the maker defines are set in the additional status: {}.",
                           to_hex(received->data, " ")),
               "Look them up in the device's manual: they may mean a fault or an alarm."});
  }
  if (is_refusal(code) && code != response_code::not_implemented) {
    parts.lacks(additional_part, device.explain(read_additional_status::info, code));
  } else if (status.has(device_status::more_status_available) &&
             (is_refusal(code) || received->data.empty())) {
    report.alarms_incomplete = true;
    parts.add({"device_specific_status", health::good,
               "The device has more status, but does not give it by command 48.",
               "Look at the device: it may mean a fault or an alarm."});
  }
  if (const auto* known = lacking_its_plugin(device)) {
    report.alarms_incomplete = true;
    parts.add(plugin_missing(*known));
  }
  if (!report.alarms_incomplete) report.alarms_incomplete = co_await cannot_see(device, report);
  co_return report;
}

}  // namespace hart::detail
