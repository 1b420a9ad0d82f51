#include <hart/commands/universal.hpp>
#include <hart/devices/xgardiq/settings.hpp>

#include "holds.hpp"
#include "reports.hpp"
#include "timed_operation.hpp"

#include <cmath>

namespace hart::xgardiq::detail {
namespace {

std::vector<condition> blindness_in(const status_report& status) {
  std::vector<condition> blind;
  std::ranges::copy_if(status.conditions, std::back_inserter(blind), blinds);
  const auto drop = [&blind](std::string_view name) {
    std::erase_if(blind, [name](const condition& each) { return each.name == name; });
  };
  // The general flag must not keep a procedure from curing the fault that has set it.
  if (std::ranges::count(blind, health::failure, &condition::category) > 1) drop("fault_state");
  // Nor may these two bar each other's cure. The zero comes first.
  if (status.has("zero_error")) drop("span_error");
  return blind;
}

std::vector<held_output> held_in(const read_full_status::reply& bits) {
  using enum operation_flag;
  std::vector<held_output> held;
  if (bits.safety.has(safety_flag::outputs_inhibited)) {
    held.push_back({inhibit_name, "the outputs are inhibited", false});
  }
  if (bits.operation.has(ramp_active)) {
    held.push_back({held_output::test_current,
                    "the loop current is fixed, until `call fix_loop_current 0` releases it"});
  }
  if (bits.operation.has(alarm_relay_test) || bits.operation.has(fault_relay_test)) {
    held.push_back({relay_test_name,
                    "the relays are under test, until `call test_relays cancel` releases them"});
  }
  return held;
}

safety_state safety_in(const response<read_full_status::reply>& full) {
  const status_report status = status_in(full);
  safety_state seen{.blind = blindness_in(status), .held = held_in(full)};
  if (!simulates_alarms(full)) seen.alarms = status.alarms;
  for (const condition& each : status.conditions) {
    // Such a sensor can read anything, and zero too.
    if (each.name == "over_gassed") seen.alarms.push_back({each.name, each.description});
    if (each.category == health::out_of_specification && !blinds(each)) {
      seen.cautions.push_back(each.description);
    }
  }
  return seen;
}

task<std::vector<alarm_gauge>> read_thresholds(session& device) {
  std::vector<alarm_gauge> gauges;
  for (unsigned code = 0; code < 2; ++code) {
    const auto set = co_await device.execute(read_alarm{static_cast<alarm>(code)});
    gauges.push_back({.alarm = fmt::format("gas_alarm_{}", code + 1),
                      .on = set.on_threshold,
                      .off = set.off_threshold,
                      .falling = set.direction == alarm_direction::falling});
  }
  co_return gauges;
}

// The level comes last, so that it is as fresh as can be when the guard acts on it.
task<> add_readings(session& device, safety_state& seen, bool ask_for_operations) {
  if (ask_for_operations) {
    const std::optional<held_output> running = co_await running_operation(device);
    if (running) seen.held.push_back(*running);
  }
  if (seen.gauges.empty()) seen.gauges = co_await read_thresholds(device);
  const auto measured = co_await device.execute(read_dynamic_variables{});
  const quantity gas = measured.pv;
  // Zero suppression can hide a low threshold from the PV, and a cross gas can scale the QV down.
  const float unsuppressed = measured.qv.value_or(gas).value;
  for (alarm_gauge& each : seen.gauges) {
    const bool is_nearer = each.falling ? unsuppressed < gas.value : unsuppressed > gas.value;
    each.level = is_nearer ? unsuppressed : gas.value;
    each.unit = symbol_of(gas.unit);
  }
  if (std::isnan(gas.value)) {
    seen.blind.push_back({"no_reading", health::failure, "There is no gas reading.", ""});
  }
}

// A procedure may start in spite of the saver's old mark. A new one means high gas now, and a
// sensor that has been switched off.
void note_fresh_saver(safety_state& seen, const safety_state& before) {
  constexpr const char* saver = "pellistor_saver_occurred";
  const auto found = std::ranges::find(seen.blind, saver, &condition::name);
  if (found != seen.blind.end() && std::ranges::count(before.blind, saver, &condition::name) == 0) {
    seen.alarms.push_back({found->name, found->description});
  }
}

bool has_new_alarm(const safety_state& seen, const safety_state* before) {
  return std::ranges::any_of(seen.alarms, [before](const process_alarm& each) {
    return before == nullptr ||
           std::ranges::count(before->alarms, each.name, &process_alarm::name) == 0;
  });
}

}  // namespace

task<safety_state> look(session& device, const safety_state* before) {
  const auto full = co_await device.execute(read_full_status{});
  safety_state seen = safety_in(full);
  if (before != nullptr) {
    seen.gauges = before->gauges;
    note_fresh_saver(seen, *before);
  }
  for (alarm_gauge& each : seen.gauges) each.level = no_value;

  const bool ask_for_operations = seen.gauges.empty() || shows_operation(*before);
  const result<void> rest = co_await attempt(add_readings(device, seen, ask_for_operations));
  // An alarm that has been read must not be lost with a later reply.
  if (!has_new_alarm(seen, before)) rest.value();
  if (rest.has_error()) {
    seen.alarms_unknown = fmt::format("The gas level is unknown: {}.", rest.error());
  }
  co_return seen;
}

}  // namespace hart::xgardiq::detail
