#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>

#include "excalibur_7000/parts.hpp"

namespace hart::excalibur_7000 {
namespace {

constexpr std::size_t status_size = 2;

void add_faults(status_report& report, flags<fault> faults) {
  if (faults.has(fault::pfm_failure)) {
    report.conditions.push_back(
        {"pfm_failure", health::failure,
         "The level signal (the PFM input) has failed, so level, volume and flow are invalid.",
         "Check the probe, its PFM transmitter and the wiring between them and the controller."});
  }
  if (faults.has(fault::calibration_failure)) {
    report.conditions.push_back(
        {"calibration_failure", health::failure, "The level calibration has failed.",
         "Run level-trim, with two levels at least 5 % of the maximum level apart."});
  }
}

void add_alarms(status_report& report, flags<tripped_alarm> tripped) {
  for (std::uint8_t code = 0; alarm_id{code} <= alarm_id::output_2; ++code) {
    if (!tripped.has(static_cast<tripped_alarm>(1U << code))) continue;
    report.alarms.push_back(
        {.name = name_of(alarm_id{code}),
         .description = fmt::format("{} has tripped.", detail::excalibur::title_of(alarm_id{code})),
         .gas_or_flame = false});
  }
}

bool has_undocumented_bits(byte_view data, flags<fault> faults) {
  const auto surplus = data.subspan(std::min(data.size(), status_size));
  return faults.set(fault::pfm_failure, false).set(fault::calibration_failure, false).any() ||
         std::ranges::any_of(surplus, std::identity{});
}

task<status_report> report_status(session& device) {
  // Sent raw, because a refusal carries the status byte too.
  auto asking = device.transact(make_request(read_additional_status{}));
  const reply received = co_await asking;
  const bool refused = is_refusal(received.response_code);
  const bytes data = refused ? bytes{} : received.data;
  bytes padded = data;
  padded.resize(status_size);
  const auto additional = decode<read_additional_status::reply>(padded);

  status_report report;
  add_faults(report, additional.faults);
  add_alarms(report, additional.alarms);
  if (has_undocumented_bits(data, additional.faults)) {
    report.conditions.push_back(
        {"undocumented_status", health::out_of_specification,
         fmt::format("Bits that the manual does not explain are set in the additional status: {}.",
                     to_hex(data, " ")),
         "Look at the front panel, and ask the maker what they mean."});
  }
  if (data.size() < status_size) {
    report.alarms_incomplete = true;
    report.conditions.push_back(
        {"additional_status_unknown", health::out_of_specification,
         fmt::format("Faults and alarms may be missing from this report: {}.",
                     refused ? device.explain(read_additional_status::info, received.response_code)
                             : "the reply to command 48 is too short"),
         "Try again, and look at the front panel."});
  }
  flags<device_status> status{received.device_status};
  if (report.category() == health::failure) status.set(device_status::malfunction, false);
  if (!report.conditions.empty() || !report.alarms.empty()) {
    status.set(device_status::more_status_available, false);
  }
  const bool multidrop = device.identity().address.value_or(0) != 0;
  std::ranges::move(standard_conditions(status, {}, multidrop),
                    std::back_inserter(report.conditions));
  // The alarms follow a level that is then invalid.
  if (report.category() == health::failure) report.alarms_incomplete = true;
  co_return report;
}

// The device gives no quality of its own, so only trouble is marked.
std::optional<variable_quality> quality_by(const status_report& report, bool of_current) {
  std::optional<variable_quality> quality;
  for (const condition& each : report.conditions) {
    if (each.category == health::failure) return variable_quality::bad;
    if (each.category == health::function_check && of_current) quality = variable_quality::fixed;
    const bool concerns_it = of_current || each.name != "loop_current_saturated";
    if (each.category == health::out_of_specification && concerns_it && !quality) {
      quality = variable_quality::poor;
    }
  }
  return quality;
}

// What the device provides in its present mode, or might if that is unknown.
task<std::vector<variable>> variables_in_use(session& device, std::vector<variable>& in_doubt) {
  std::vector<variable> used{variable::level};
  const auto measuring = co_await attempt(device.execute(read_measurement_mode{}));
  if (!measuring) {
    in_doubt = {variable::volume, variable::flow};
  } else if (measuring->mode == measurement_mode::level_and_volume) {
    used.push_back(variable::volume);
  } else if (measuring->mode == measurement_mode::level_and_flow) {
    used.push_back(variable::flow);
  }
  const auto pid = co_await attempt(device.execute(read_pid{}));
  // The controller is an option.
  const bool is_off = pid ? pid->state == pid_state::off
                          : pid.error().response_code() == response_code::not_implemented;
  if (!is_off) {
    std::vector<variable>& listed = pid ? used : in_doubt;
    listed.push_back(variable::pid_setpoint);
    listed.push_back(variable::pid_output);
  }
  co_return used;
}

task<std::vector<reading>> report_values(session& device) {
  std::vector<variable> in_doubt;
  const std::vector<variable> used = co_await variables_in_use(device, in_doubt);
  read_variable_values wanted;
  for (const variable each : used) wanted.codes.push_back(each);
  const auto values = co_await device.execute(wanted);
  const auto output = co_await attempt(device.execute(read_loop_current{}));
  const auto report = co_await attempt(report_status(device));
  co_await throw_if_interrupted();

  using enum variable_quality;
  const auto of_process = report ? quality_by(*report, false) : poor;
  const auto of_current = report ? quality_by(*report, true) : poor;
  const bool parked = device.identity().address.value_or(0) != 0;
  std::vector<reading> found;
  for (const variable_value& slot : values.slots) {
    const bool is_given = slot.variable == variable::pid_setpoint && of_process != bad;
    found.push_back({name_of(slot.variable), with_symbol({slot.unit, slot.value}),
                     is_given ? std::nullopt : of_process});
    if (std::isnan(slot.value)) found.back().quality = bad;
  }
  for (const variable each : in_doubt) found.push_back({name_of(each), {}, bad});
  if (!output) {
    found.push_back({"loop_current", {}, bad});
    found.push_back({"percent_of_range", {}, bad});
    co_return found;
  }
  found.push_back({"loop_current", with_symbol({unit::milliamperes, output->loop_current}),
                   parked ? fixed : of_current});
  found.push_back(
      {"percent_of_range", with_symbol({unit::percent, output->percent_of_range}), of_process});
  co_return found;
}

}  // namespace
}  // namespace hart::excalibur_7000

namespace hart::detail::excalibur {

task<std::vector<reading>> read_values(session& device) {
  return excalibur_7000::report_values(device);
}

task<status_report> read_status(session& device) { return excalibur_7000::report_status(device); }

}  // namespace hart::detail::excalibur
