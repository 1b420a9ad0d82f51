#include <hart/commands/response_codes.hpp>

#include "reports.hpp"
#include "status_meanings.hpp"

namespace hart::xgardiq::detail {
namespace {

constexpr std::size_t additional_status_size = 17;
constexpr std::size_t full_status_size = 10;

// Both commands report some conditions.
void add_once(status_report& report, condition found) {
  if (std::ranges::count(report.conditions, found.name, &condition::name) == 0) {
    report.conditions.push_back(std::move(found));
  }
}

template <class Flag, std::size_t Count>
void add_conditions(status_report& report, std::string_view group, flags<Flag> set,
                    const std::array<meaning<Flag>, Count>& meanings) {
  for (const auto& [flag, category, description, advice] : meanings) {
    if (set.has(flag)) add_once(report, {name_of(flag), category, description, advice});
    set.set(flag, false);
  }
  if (!set.any()) return;
  add_once(report, {fmt::format("undocumented_{}_status", group), health::maintenance_required,
                    fmt::format("The {} status has bits set that should never be: 0x{:02X}.", group,
                                set.bits),
                    "Ask the maker what they mean."});
}

void add_bits(status_report& report, const status_bits& bits, bool multidrop) {
  flags<operation_flag> state = bits.operation;
  for (const auto& [flag, number] :
       {std::pair{operation_flag::gas_alarm_1, 1}, std::pair{operation_flag::gas_alarm_2, 2}}) {
    if (bits.operation.has(flag) &&
        std::ranges::count(report.alarms, name_of(flag), &process_alarm::name) == 0) {
      report.alarms.push_back({name_of(flag), fmt::format("Gas alarm {} is on.", number)});
    }
    state.set(flag, false);
  }
  if (multidrop) state.set(operation_flag::output_held, false);
  add_conditions(report, "operation", state, operation_meanings);
  add_conditions(report, "hardware", bits.hardware, hardware_meanings);
  add_conditions(report, "measurement", bits.measurement, measurement_meanings);
  add_conditions(report, "service", bits.service, service_meanings);
  if (bits.upkeep) add_conditions(report, "upkeep", *bits.upkeep, upkeep_meanings);
}

// Whether the reply can be decoded. If not, the report says so.
bool is_whole(status_report& report, const session& device, const command_info& command,
              const reply& received, std::size_t size, const char* name_if_unknown) {
  const std::uint8_t code = received.response_code;
  if (!is_refusal(code) && received.data.size() >= size) return true;
  report.alarms_incomplete = true;
  report.conditions.push_back(
      {name_if_unknown, health::out_of_specification,
       fmt::format("Faults or alarms may be hidden, as command {} gave no whole status: {}.",
                   command.number,
                   is_refusal(code) ? device.explain(command, code)
                                    : fmt::format("{} of {} bytes", received.data.size(), size)),
       "Try again, and look at the detector's display."});
  return false;
}

// Those of the detector's own conditions that set "malfunction" although it still measures.
bool is_reminder(const condition& found) {
  return found.name == "optics_nearly_obscured" || found.name == "clock_failure" ||
         found.name == "calibration_due" || found.name == "bump_test_due";
}

}  // namespace

task<status_report> read_status(session& device) {
  // Sent raw, so that one command's answer survives the other's refusal.
  auto asking = device.transact(make_request(read_additional_status{}));
  const reply additional = co_await asking;
  asking = device.transact(make_request(read_full_status{}));
  const reply full = co_await asking;

  status_report report;
  bool multidrop = false;
  if (is_whole(report, device, read_full_status::info, full, full_status_size,
               "full_status_unknown")) {
    const auto bits = decode<read_full_status::reply>(full.data);
    multidrop = bits.safety.has(safety_flag::loop_mode_disabled);
    add_bits(report, bits, multidrop);
    add_conditions(report, "safety", bits.safety, safety_meanings);
  }
  additional_status standard;
  if (is_whole(report, device, read_additional_status::info, additional, additional_status_size,
               "additional_status_unknown")) {
    add_bits(report, decode<read_additional_status::reply>(additional.data), multidrop);
    standard = decode<additional_status>(additional.data);
  }

  // The status byte counts only where nothing above accounts for it.
  flags<device_status> status{additional.device_status};
  if (report.category() == health::failure || std::ranges::any_of(report.conditions, is_reminder)) {
    status.set(device_status::malfunction, false);
  }
  if (multidrop || report.category() != health::good) {
    status.set(device_status::loop_current_fixed, false);
  }
  status.set(device_status::more_status_available, false);
  for (condition& found : standard_conditions(status, standard, multidrop)) {
    add_once(report, std::move(found));
  }
  co_return report;
}

}  // namespace hart::xgardiq::detail
