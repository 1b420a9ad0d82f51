#include <hart/model/setting.hpp>

#include "parts.hpp"

namespace hart::ultima_opir5::detail {
namespace {

struct relay_registers {
  lel_relay alarm;
  lel_relay warning;
  ppm_relay ppm;
};

task<relay_registers> read_relay_registers(session& device) {
  const auto alarm = co_await device.execute(read_lel_alarm{});
  const auto warning = co_await device.execute(read_lel_warning{});
  const auto ppm = co_await device.execute(read_ppm_warning{});
  co_return relay_registers{static_cast<const lel_relay&>(alarm),
                            static_cast<const lel_relay&>(warning),
                            static_cast<const ppm_relay&>(ppm)};
}

// The warning level may never be above the alarm level, so whichever makes room goes first.
task<> write_relay_registers(session& device, relay_registers present, relay_registers wanted) {
  const bool alarm_leads = wanted.warning.level > present.alarm.level;
  if (alarm_leads) co_await send(device, write_lel_alarm{wanted.alarm});
  co_await send_if_changed(device, write_lel_warning{present.warning},
                           write_lel_warning{wanted.warning});
  if (!alarm_leads)
    co_await send_if_changed(device, write_lel_alarm{present.alarm}, write_lel_alarm{wanted.alarm});
  co_await send_if_changed(device, write_ppm_warning{present.ppm}, write_ppm_warning{wanted.ppm});
}

// The same registers are two settings, since `energised` moves a relay at once.
struct stored_levels : relay_registers {
  void describe(fields& field) {
    field("lel_alarm", alarm.level, {.min = 10, .max = 60, .unit = "%FS"});
    field("lel_alarm_latching", alarm.latching);
    field("lel_warning", warning.level, {.min = 10, .max = 60, .unit = "%FS"});
    field("lel_warning_latching", warning.latching);
    field("ppm_warning", ppm.level, {.min = 40, .max = 90, .unit = "%FS"});
    field("ppm_warning_latching", ppm.latching);
    field.require(warning.level <= alarm.level, "lel_warning must not be above lel_alarm");
  }
};

struct stored_energising : relay_registers {
  void describe(fields& field) {
    field("lel_alarm", alarm.energised);
    field("lel_warning", warning.energised);
    field("ppm_warning", ppm.energised);
  }

  static std::string consequence() {
    return "A relay whose energising changes switches at once, which may look like an alarm.";
  }
};

template <class Part>
task<Part> read_relay_part(session& device) {
  const relay_registers found = co_await read_relay_registers(device);
  co_return Part{found};
}

template <class Part>
task<> write_relay_part(session& device, Part /*present*/, Part wanted) {
  const relay_registers held = co_await read_relay_registers(device);
  Part merged{held};
  hart::detail::load_fields(merged, to_value(wanted), 0);
  co_await write_relay_registers(device, held, merged);
}

template <command Read, command Write>
setting register_setting(std::string name, setting_kind kind = setting_kind::ordinary) {
  return setting_from(
      std::move(name), Read{}, [](const typename Read::reply& found) { return Write{found}; },
      kind);
}

// The control system may read the gas through either channel.
template <command Read, command Write>
setting channel_setting(std::string name, setting_kind kind) {
  setting made = register_setting<Read, Write>(name, kind);
  made.consequence = [name = std::move(name)](const value& /*wanted*/) {
    return fmt::format("A control system that polls the detector may lose it when {} changes.",
                       name);
  };
  return made;
}

}  // namespace

std::vector<setting> list_settings() {
  using enum setting_kind;
  return {setting_from("gas", read_gas_id{}, must_match),
          make_setting<stored_levels>("levels", ordinary, read_relay_part<stored_levels>,
                                      write_relay_part<stored_levels>),
          register_setting<read_beam_block_fault_delay, write_beam_block_fault_delay>(
              "beam_block_fault_delay"),
          register_setting<read_beam_block_output_delay, write_beam_block_output_delay>(
              "beam_block_output_delay"),
          register_setting<read_hart_minimum, write_hart_minimum>("hart_minimum", output),
          make_setting<stored_energising>("relays_energised", output,
                                          read_relay_part<stored_energising>,
                                          write_relay_part<stored_energising>),
          {"zero", calibration},
          channel_setting<read_hart_enabled, write_hart_enabled>("hart_enabled", line),
          channel_setting<read_channel_2_baud, write_channel_2_baud>("channel_2_baud", line),
          channel_setting<read_channel_2_format, write_channel_2_format>("channel_2_format", line),
          channel_setting<read_channel_1_baud, write_channel_1_baud>("channel_1_baud", line),
          channel_setting<read_channel_1_format, write_channel_1_format>("channel_1_format", line),
          channel_setting<read_channel_2_address, write_channel_2_address>("channel_2_address",
                                                                           address),
          channel_setting<read_channel_1_address, write_channel_1_address>("channel_1_address",
                                                                           address)};
}

}  // namespace hart::ultima_opir5::detail
