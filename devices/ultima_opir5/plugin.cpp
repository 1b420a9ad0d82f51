#include "ultima_opir5/parts.hpp"

#include <algorithm>

namespace hart::ultima_opir5 {
namespace {

task<bool> has_our_model(session& device) {
  const reply received =
      co_await device.transact(modbus::read_holding_registers(read_model::info.number, 1));
  using enum modbus::exception_code;
  const modbus::exception_code refusal{received.response_code};
  if (refusal == illegal_function || refusal == illegal_data_address ||
      refusal == illegal_data_value)
    co_return false;
  co_return modbus::registers_in(received).at(0) == model.type;
}

void require_order(unsigned warning, unsigned alarm) {
  if (warning <= alarm) return;
  throw error{errc::invalid_value,
              fmt::format("the warning level ({} %) would be above the alarm level ({} %), so "
                          "nothing was written: change the other level first",
                          warning, alarm)};
}

task<> check_levels(session& device, std::uint16_t address, bytes data) {
  if (address == write_lel_alarm::info.number) {
    const auto warning = co_await device.execute(read_lel_warning{});
    require_order(warning.level, decode<lel_relay>(data).level);
  } else if (address == write_lel_warning::info.number) {
    const auto alarm = co_await device.execute(read_lel_alarm{});
    require_order(decode<lel_relay>(data).level, alarm.level);
  }
}

bool can_carry(std::uint16_t address) {
  return address == read_ppm_value::info.number || address == read_run_time::info.number ||
         address == read_clock::info.number;
}

// Read singly, the last register may carry into the others midway. It has not if they stay put.
task<reply> read_untorn(modbus::unit_session& unit, const command_info& command, request sent) {
  constexpr unsigned most_tries = 4;
  reply first = co_await unit.access_registers(command, sent);
  for (unsigned tries = 0; tries < most_tries; ++tries) {
    if (first.response_code != 0 || first.data.size() < 2) co_return first;
    reply second = co_await unit.access_registers(command, sent);
    if (second.data.size() == first.data.size() &&
        std::equal(first.data.begin(), first.data.end() - 2, second.data.begin()))
      co_return first;
    first = std::move(second);
  }
  throw error{
      errc::device_busy,
      fmt::format("the value of {} changes too fast to be read whole: try again", command.name)};
}

task<reply> carry_out(session& device, const command_info& command, request sent) {
  modbus::unit_session& unit = modbus::as_unit(device);
  if (sent.data.empty()) {
    if (can_carry(command.number)) co_return co_await read_untorn(unit, command, sent);
    co_return co_await unit.access_registers(command, sent);
  }
  const bool ours = co_await has_our_model(device);
  if (!ours) {
    throw error{errc::wrong_device, fmt::format("this unit is not model {}, an Ultima OPIR-5, so "
                                                "nothing was written: check its address",
                                                model.type)};
  }
  if (detail::is_channel_setting(command.number))
    co_return co_await detail::write_channel_setting(unit, command, sent);
  co_await check_levels(device, command.number, sent.data);
  co_return co_await unit.access_registers(command, sent);
}

}  // namespace

// There is no `acknowledge`. Test gas latches nothing while the relays are disabled, so a reset
// could only release the relay of a real alarm, which cannot be read.
plugin make_plugin() {
  plugin made{.model = model,
              .title = "MSA Ultima OPIR-5",
              .commands = {},
              .info = detail::read_info,
              .read = detail::read_values,
              .status = detail::read_status,
              .events = detail::read_events,
              .procedures = {any_procedure::of<zero>(), any_procedure::of<align>(),
                             any_procedure::of<gas_check>(), any_procedure::of<set_clock>()},
              .settings = detail::list_settings(),
              .recognise = has_our_model,
              .carry_out = carry_out,
              .look = detail::look};
  made.add(command_list<
           read_analogue_output_1, read_mode, read_faults, read_model, read_software_revision,
           read_beam_block, read_adjusted_ratio, read_ppm_level, read_lel_level, read_gas_units,
           read_ppm_value, read_quick_faults, read_miscellaneous_faults, read_lel_adjusted_ratio,
           read_display, read_analogue_output_2, read_lel_output, read_ppm_output, read_sub_mode,
           read_alignment, read_hardware_revision, read_gas_id, write_mode, read_alarm_reset,
           reset_alarms, read_lel_alarm, write_lel_alarm, read_lel_warning, write_lel_warning,
           read_ppm_warning, write_ppm_warning, read_beam_block_fault_delay,
           write_beam_block_fault_delay, read_beam_block_output_delay,
           write_beam_block_output_delay, read_hart_minimum, write_hart_minimum, read_hart_enabled,
           write_hart_enabled, read_channel_1_address, write_channel_1_address, read_channel_1_baud,
           write_channel_1_baud, read_channel_1_format, write_channel_1_format,
           read_channel_1_receive_errors, read_channel_1_function_errors,
           read_channel_1_address_errors, read_channel_1_crc_errors, read_channel_1_overrun_errors,
           read_channel_1_framing_errors, read_channel_2_address, write_channel_2_address,
           read_channel_2_baud, write_channel_2_baud, read_channel_2_format, write_channel_2_format,
           read_channel_2_receive_errors, read_channel_2_function_errors,
           read_channel_2_address_errors, read_channel_2_crc_errors, read_channel_2_overrun_errors,
           read_channel_2_framing_errors, read_channel_1_crc_low_errors, clear_communication_errors,
           read_event_flag, read_event_reset, write_event_reset, read_run_time, write_run_time,
           read_clock, write_clock, read_power_cycled, read_event_index, select_event,
           read_warning_event, read_warning_count, read_alarm_event, read_alarm_count,
           read_fault_event, read_fault_count, read_maintenance_event, read_maintenance_count,
           read_calibration_event, read_calibration_count>());
  return made;
}

}  // namespace hart::ultima_opir5
