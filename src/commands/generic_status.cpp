#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>

#include "commands/generic_reports.hpp"

namespace hart::detail {
namespace {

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

}  // namespace

task<status_report> generic_status(session& device) {
  const unsigned revision = device.identity().hart_revision;
  // Sent raw, because a refusal carries the status byte too.
  auto asking = device.transact(make_request(read_additional_status{}));
  const reply received = co_await asking;
  const std::uint8_t code = received.response_code;
  const flags<device_status> status{received.device_status};
  auto additional =
      decode<additional_status>(is_refusal(code) ? byte_view{} : received.data, revision);
  if (!additional.extended_status && revision >= 6) {
    const auto found = co_await device.execute(read_unique_identifier{});
    additional.extended_status = found.extended_status;
  }
  bool multidrop = false;
  if (status.has(device_status::loop_current_fixed)) multidrop = co_await is_multidrop(device);

  status_report report{standard_conditions(status, additional, multidrop), {}};
  list_alert_as_alarm(report);
  if (any_set(additional.device_specific) || any_set(additional.more)) {
    report.conditions.push_back(
        {"device_specific_status", health::good,
         fmt::format("Bits that only the maker defines are set in the additional status: {}.",
                     to_hex(received.data, " ")),
         "Look them up in the device's manual: they may mean a fault or an alarm."});
  }
  if (is_refusal(code) && code != response_code::not_implemented) {
    report.alarms_incomplete = true;
    report.conditions.push_back({"additional_status_unknown", health::out_of_specification,
                                 fmt::format("The additional status is unknown: {}.",
                                             device.explain(read_additional_status::info, code)),
                                 "Try again."});
  }
  co_return report;
}

}  // namespace hart::detail
