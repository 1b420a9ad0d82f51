#include <hart/commands/response_codes.hpp>

#include "model/plugins/partial_status.hpp"
#include "reports.hpp"
#include "status_meanings.hpp"

namespace hart::xgardiq::detail {
namespace {

using hart::detail::partial_status;
using hart::detail::status_part;

struct status_source {
  const command_info* command;
  std::size_t size;
  status_part part;
};

constexpr status_source additional_source{
    &read_additional_status::info, 17, {"additional_status_unknown", "The status of command 48"}};
constexpr status_source full_source{
    &read_full_status::info, 10, {"full_status_unknown", "The status of command 156"}};

template <class Flag, std::size_t Count>
void add_conditions(partial_status& status, std::string_view group, flags<Flag> set,
                    const std::array<meaning<Flag>, Count>& meanings) {
  for (const auto& [flag, category, description, advice] : meanings) {
    if (set.has(flag)) status.add({name_of(flag), category, description, advice});
    set.set(flag, false);
  }
  if (!set.any()) return;
  status.add(
      {fmt::format("undocumented_{}_status", group), health::maintenance_required,
       fmt::format("The {} status has bits set that should never be: 0x{:02X}.", group, set.bits),
       "Ask the maker what they mean."});
}

void add_bits(partial_status& status, const status_bits& bits, bool multidrop) {
  status_report& report = status.report;
  report.alarms_incomplete = report.alarms_incomplete || simulates_alarms(bits);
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
  add_conditions(status, "operation", state, operation_meanings);
  add_conditions(status, "hardware", bits.hardware, hardware_meanings);
  add_conditions(status, "measurement", bits.measurement, measurement_meanings);
  add_conditions(status, "service", bits.service, service_meanings);
  if (bits.upkeep) add_conditions(status, "upkeep", *bits.upkeep, upkeep_meanings);
}

void add_full_status(partial_status& status, const read_full_status::reply& bits) {
  add_bits(status, bits, bits.safety.has(safety_flag::loop_mode_disabled));
  add_conditions(status, "safety", bits.safety, safety_meanings);
}

// The data of a reply that can be decoded. For any other, the report says what is missing.
std::optional<byte_view> whole_data(partial_status& status, const session& device,
                                    const status_source& source,
                                    const std::optional<reply>& received) {
  if (!received) return std::nullopt;
  const std::uint8_t code = received->response_code;
  const std::size_t size = received->data.size();
  if (!is_refusal(code) && size >= source.size) return byte_view{received->data};
  status.lacks(source.part, is_refusal(code)
                                ? device.explain(*source.command, code)
                                : fmt::format("only {} of {} bytes came", size, source.size));
  return std::nullopt;
}

// The status byte counts only where nothing in the report accounts for it.
status_report conclude(partial_status& status, flags<device_status> byte,
                       const additional_status& standard) {
  status_report& report = status.report;
  const bool multidrop = report.has("loop_mode_disabled");
  if (report.category() == health::failure || std::ranges::any_of(report.conditions, is_reminder)) {
    byte.set(device_status::malfunction, false);
  }
  if (multidrop || report.category() != health::good) {
    byte.set(device_status::loop_current_fixed, false);
  }
  byte.set(device_status::more_status_available, false);
  for (condition& found : standard_conditions(byte, standard, multidrop)) {
    status.add(std::move(found));
  }
  if (std::ranges::any_of(report.conditions, blinds)) report.alarms_incomplete = true;
  return std::move(report);
}

}  // namespace

bool is_reminder(const condition& found) {
  return found.name == "optics_nearly_obscured" || found.name == "clock_failure" ||
         found.name == "calibration_due" || found.name == "bump_test_due";
}

// No bit tells whether the pellistor saver still has the sensor switched off.
bool blinds(const condition& found) {
  return found.category == health::failure || found.name == "start_up" ||
         found.name == "over_gassed" || found.name == "under_range" ||
         found.name == "pellistor_saver_occurred";
}

bool simulates_alarms(const status_bits& bits) {
  return bits.operation.has(operation_flag::ramp_active) &&
         bits.operation.has(operation_flag::alarm_relay_test);
}

status_report status_in(const response<read_full_status::reply>& full) {
  partial_status status;
  add_full_status(status, full);
  return conclude(status, flags<device_status>{full.outcome.device_status}, {});
}

task<status_report> read_status(session& device) {
  partial_status status;
  // Both show the alarms. They are sent raw, since a refusal carries the status byte too.
  auto asking =
      status.read(additional_source.part, device.transact(make_request(read_additional_status{})));
  const std::optional<reply> additional = co_await asking;
  asking = status.read(full_source.part, device.transact(make_request(read_full_status{})));
  const std::optional<reply> full = co_await asking;

  if (const auto data = whole_data(status, device, full_source, full)) {
    add_full_status(status, decode<read_full_status::reply>(*data));
  }
  additional_status standard;
  if (const auto data = whole_data(status, device, additional_source, additional)) {
    add_bits(status, decode<read_additional_status::reply>(*data),
             status.report.has("loop_mode_disabled"));
    standard = decode<additional_status>(*data);
  }
  const auto byte = static_cast<std::uint8_t>((additional ? additional->device_status : 0) |
                                              (full ? full->device_status : 0));
  co_return conclude(status, flags<device_status>{byte}, standard);
}

}  // namespace hart::xgardiq::detail
