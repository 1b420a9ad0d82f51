#include <hart/commands/additional_status.hpp>

namespace hart {
namespace {

using enum health;

template <class Flag>
struct meaning {
  Flag flag;
  health category;
  const char* description;
  const char* advice = "";
};

constexpr const char* see_manual =
    "Look up the additional status (command 48) in the device's manual.";
constexpr const char* check_process = "Check the process, the sensor and the range.";
constexpr const char* repair = "Restart the device, and replace it if this stays.";
constexpr const char* end_simulation = "End the simulation when the test is over.";

constexpr auto status_byte = std::to_array<meaning<device_status>>({
    {device_status::malfunction, failure, "The device has found a serious fault.", see_manual},
    {device_status::loop_current_fixed, function_check,
     "The loop current is fixed, and does not follow the process.",
     "After a test, release it (command 40 with 0). In HART 5, multidrop fixes it too."},
    {device_status::loop_current_saturated, out_of_specification,
     "The loop current is at the end of its range.", check_process},
    {device_status::primary_variable_out_of_limits, out_of_specification,
     "The primary variable is beyond its limits.", check_process},
    {device_status::other_variable_out_of_limits, out_of_specification,
     "Another variable is beyond its limits.", check_process},
    {device_status::configuration_changed, good, "The configuration has changed.",
     "Review it, then clear the flag with command 38."},
    {device_status::cold_start, good, "The device has restarted."},
    {device_status::more_status_available, good, "The device has more status to give.", see_manual},
});

constexpr auto extended = std::to_array<meaning<extended_status>>({
    {extended_status::failure, failure, "The device reports that its values are invalid.",
     see_manual},
    {extended_status::function_check, function_check, "The device is being tested or set up."},
    {extended_status::out_of_specification, out_of_specification,
     "The device is working outside its specification.", see_manual},
    {extended_status::maintenance_required, maintenance_required,
     "The device asks for maintenance.", see_manual},
    {extended_status::power_critically_low, maintenance_required, "Power is about to run out.",
     "Replace the battery or restore the supply."},
    {extended_status::variable_alert, good, "A device variable is in alarm or warning.",
     check_process},
});

constexpr auto byte_8 = std::to_array<meaning<standard_status_0>>({
    {standard_status_0::variable_simulated, function_check, "A device variable is simulated.",
     end_simulation},
    {standard_status_0::non_volatile_memory_defect, failure, "Non-volatile memory is faulty.",
     repair},
    {standard_status_0::volatile_memory_defect, failure, "Volatile memory is faulty.", repair},
    {standard_status_0::watchdog_reset, maintenance_required,
     "The watchdog has restarted the device.", repair},
    {standard_status_0::supply_out_of_range, out_of_specification, "The supply is out of range.",
     "Measure the voltage at the terminals."},
    {standard_status_0::environment_out_of_range, out_of_specification,
     "The surroundings are out of range.", "Check the ambient conditions."},
    {standard_status_0::electronics_defect, failure, "The electronics are faulty.", repair},
    {standard_status_0::configuration_locked, good, "The configuration is locked."},
});

constexpr auto byte_9 = std::to_array<meaning<standard_status_1>>({
    {standard_status_1::status_simulated, function_check, "The status is simulated.",
     end_simulation},
    {standard_status_1::discrete_variable_simulated, function_check,
     "A discrete variable is simulated.", end_simulation},
    {standard_status_1::event_overflow, good, "Event notifications have been lost."},
    {standard_status_1::supply_needs_maintenance, maintenance_required,
     "The battery or supply needs maintenance."},
});

constexpr auto byte_11 = std::to_array<meaning<standard_status_2>>({
    {standard_status_2::sub_device_list_changed, good, "The list of sub-devices has changed."},
    {standard_status_2::duplicate_master, maintenance_required,
     "Two masters of one role share a loop."},
    {standard_status_2::sub_device_mismatch, maintenance_required,
     "A sub-device is not the expected one."},
    {standard_status_2::duplicate_sub_device_id, maintenance_required,
     "Two sub-devices have the same id."},
    {standard_status_2::stale_data, out_of_specification, "Some published data is stale."},
});

constexpr auto byte_12 = std::to_array<meaning<standard_status_3>>({
    {standard_status_3::capacity_denied, maintenance_required,
     "The network denied the bandwidth asked for."},
    {standard_status_3::bandwidth_pending, good, "A request for bandwidth is pending."},
    {standard_status_3::block_transfer_pending, good, "A block transfer is pending."},
    {standard_status_3::radio_failure, failure, "The radio has failed.", repair},
});

template <class Flag, std::size_t Count>
void add_set(std::vector<condition>& found, const std::optional<flags<Flag>>& bits,
             const std::array<meaning<Flag>, Count>& meanings) {
  for (const auto& [flag, category, description, advice] : meanings) {
    if (bits && bits->has(flag)) found.push_back({name_of(flag), category, description, advice});
  }
}

}  // namespace

std::vector<condition> standard_conditions(flags<device_status> status,
                                           const additional_status& additional, bool multidrop) {
  std::vector<condition> found;
  if (multidrop && status.has(device_status::loop_current_fixed)) {
    status.set(device_status::loop_current_fixed, false);
    found.push_back(
        {"loop_current_parked", good, "The loop current is parked, as multidrop needs.", ""});
  }
  add_set(found, std::optional{status}, status_byte);
  add_set(found, additional.extended_status, extended);
  add_set(found, additional.status_0, byte_8);
  add_set(found, additional.status_1, byte_9);
  add_set(found, additional.status_2, byte_11);
  add_set(found, additional.status_3, byte_12);
  if (const auto& channels = additional.saturated_channels; channels && channels->any()) {
    found.push_back({"analogue_channel_saturated", out_of_specification,
                     fmt::format("These analogue channels are saturated: {}.", *channels),
                     check_process});
  }
  if (const auto& channels = additional.fixed_channels; channels && channels->any()) {
    found.push_back({"analogue_channel_fixed", function_check,
                     fmt::format("These analogue channels are fixed: {}.", *channels), ""});
  }
  return found;
}

}  // namespace hart
