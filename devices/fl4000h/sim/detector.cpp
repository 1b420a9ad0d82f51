#include <hart/devices/fl4000h/diagnostics.hpp>
#include <hart/devices/fl4000h/logs.hpp>
#include <hart/sim/fl4000h.hpp>

namespace hart::sim {
namespace {

constexpr std::chrono::seconds self_test_time{15};
constexpr std::chrono::seconds lamp_recognition_time{6};
constexpr std::chrono::seconds attendant_lamp_time{10};
constexpr std::chrono::minutes lamp_mode_time{3};

// The most urgent first.
constexpr auto fault_causes = std::to_array<std::pair<fl4000h::fault, fl4000h::fault_cause>>({
    {fl4000h::fault::low_supply_voltage, fl4000h::fault_cause::low_supply_voltage},
    {fl4000h::fault::optical_fault, fl4000h::fault_cause::optical_fault},
    {fl4000h::fault::reset_line_shorted, fl4000h::fault_cause::reset_line_shorted},
    {fl4000h::fault::data_flash, fl4000h::fault_cause::flash_checksum},
    {fl4000h::fault::code_flash, fl4000h::fault_cause::flash_checksum},
});

fl4000h::fault_cause most_urgent(flags<fl4000h::fault> faults) {
  for (const auto& [flag, cause] : fault_causes) {
    if (faults.has(flag)) return cause;
  }
  return fl4000h::fault_cause::none;
}

generic_options flame_detector(polling_address address) {
  const unsigned serial = address.number + 1;
  return {.device_type = fl4000h::model.type,
          .device_id = 0x040000 + serial,
          .address = address,
          .tag = fmt::format("FD-{}", 100 + serial),
          .long_tag = fmt::format("Simulated flame detector {}", serial),
          .variables = {{.value = static_cast<float>(fl4000h::operating_mode::ready),
                         .upper_limit = 14}},
          .upper_range = 14};
}

}  // namespace

fl4000h_device::fl4000h_device(polling_address address)
    : general_monitors_device{flame_detector(address)} {
  add_setting_commands();
  add_diagnostic_commands();
  add_log_commands();
}

void fl4000h_device::set_flame(bool burning) { flame_ = burning; }

void fl4000h_device::set_lamp(bool flashing) {
  lamp_ = flashing;
  if (!flashing) lamp_since_.reset();
}

void fl4000h_device::set_fault(fl4000h::fault raised, bool present) {
  if (present && !faults_.has(raised)) {
    const auto cause = most_urgent(flags<fl4000h::fault>{}.set(raised));
    log_event(fl4000h::read_fault_event::info.number, {static_cast<std::uint8_t>(cause)});
  }
  faults_.set(raised, present);
}

void fl4000h_device::set_optical_faults(flags<fl4000h::optical_flag> sensors) {
  sensors.set(fl4000h::optical_flag::any_sensor, false);
  const auto newly_failed = static_cast<unsigned>(sensors.bits & ~optical_faults_.bits);
  for (std::size_t sensor = 0; sensor < optical_counts_.size(); ++sensor) {
    if ((newly_failed >> sensor & 1U) != 0) ++optical_counts_.at(sensor);
  }
  optical_faults_ = sensors.set(fl4000h::optical_flag::any_sensor, sensors.any());
  set_fault(fl4000h::fault::optical_fault, sensors.any());
}

void fl4000h_device::set_supply_voltage(float volts) {
  supply_voltage_ = volts;
  set_fault(fl4000h::fault::low_supply_voltage, volts < 18.5F);
}

fl4000h::operating_mode fl4000h_device::mode() const {
  using enum fl4000h::operating_mode;
  if (now() < ready_at_) return start_up;
  if (alarm_test_) return alarm_test;
  if (lamp_mode_since_) return lamp_mode_fire_ ? test_lamp_fire : test_lamp;
  if (alarm_.latched) return warning_.latched ? warning_and_alarm_latched : alarm_latched;
  if (alarm_.tripped) return warning_.latched ? warning_latched_and_alarm : warning_and_alarm;
  if (warning_.latched) return warning_latched;
  if (warning_.tripped) return warning;
  return faults_.has(fl4000h::fault::optical_fault) ? optical_fault : ready;
}

bool fl4000h_device::signals_alarm() const {
  return alarm_test_ || warning_.tripped || warning_.latched || alarm_.tripped || alarm_.latched;
}

bool fl4000h_device::signals_fault() const { return faults_.any() || process_current() < 4; }

void fl4000h_device::advance_to(time_point now) {
  if (lamp_ && !lamp_since_) lamp_since_ = now;
  if (lamp_mode_since_ && now - *lamp_mode_since_ >= lamp_mode_time) lamp_mode_since_.reset();
  const bool lamp_seen = lamp_since_ && now - *lamp_since_ >= lamp_recognition_time;
  follow_lamp_test(lamp_seen);
  follow_flame((flame_ || lamp_seen) && !lamp_mode_since_ && now >= ready_at_);
  set_variable(0, static_cast<float>(mode()));
}

void fl4000h_device::follow_lamp_test(bool lamp_seen) {
  if (!lamp_mode_since_) {
    lamp_mode_fire_ = false;
    return;
  }
  const duration elapsed = now() - *lamp_mode_since_;
  const bool seen =
      lamp_seen || flame_ ||
      (attended_ && elapsed >= lamp_recognition_time && elapsed < attendant_lamp_time);
  if (seen && !lamp_mode_fire_) {
    last_check_ = device_time();
    log_event(fl4000h::read_maintenance_event::info.number);
  }
  lamp_mode_fire_ = seen;
}

void fl4000h_device::follow_flame(bool seen) {
  seen_since_ = seen ? std::optional{seen_since_.value_or(now())} : std::nullopt;
  const auto drive = [this](relay& output, bool tripped, bool latching, std::uint16_t log) {
    if (tripped && !output.tripped) log_event(log);
    output = {tripped, latching && (output.latched || tripped || alarm_test_)};
  };
  drive(warning_, seen, options().warning_latching, fl4000h::read_warning_event::info.number);
  drive(alarm_, seen && now() - *seen_since_ >= options().alarm_delay, options().alarm_latching,
        fl4000h::read_alarm_event::info.number);
}

void fl4000h_device::restarted() {
  general_monitors_device::restarted();
  ready_at_ = now() + self_test_time;
  warning_ = alarm_ = {};
  alarm_test_ = false;
  lamp_mode_since_.reset();
}

bytes fl4000h_device::additional_status() const {
  return encode_reply(
      fl4000h::read_additional_status::reply{faults_, optical_faults_, faults_.any()});
}

flags<device_status> fl4000h_device::status_byte(flags<device_status> generic) const {
  if (faults_.any()) generic.set(device_status::malfunction);
  return generic;
}

float fl4000h_device::process_current() const {
  using enum fl4000h::operating_mode;
  const fl4000h::operating_mode present = mode();
  if (present == warning || present == warning_latched) return 16;
  if (present == alarm_test || fl4000h::signals_flame(present)) return 20;
  return present == ready && !faults_.any() ? 4.3F : 3.5F;
}

void fl4000h_device::add_diagnostic_commands() {
  using namespace fl4000h;
  const handling no_setting{.guard = guard::none};
  const auto output = [this] {
    return read_loop_current::reply{loop_current(), (process_current() - 4) / 16 * 100};
  };
  on<read_loop_current>(output);
  on<read_analogue_output>(output);
  on<read_optical_faults>(
      [this] { return read_optical_faults::reply{optical_faults_, optical_counts_}; });
  on<clear_optical_faults>([this] { optical_counts_ = {}; }, no_setting);
  on<reset_alarms>([this] { warning_.latched = alarm_.latched = false; }, no_setting);
  on<switch_alarm_test>(
      [this](const switch_alarm_test& asked) {
        alarm_test_ = asked.on;
        return asked;
      },
      no_setting);
  on<read_alarm_test>([this] { return switch_alarm_test{alarm_test_}; });
  on<switch_test_lamp_mode>(
      [this](const switch_test_lamp_mode& asked) {
        lamp_mode_since_ = asked.on ? std::optional{now()} : std::nullopt;
        return asked;
      },
      no_setting);
  on<read_test_lamp_mode>([this] { return switch_test_lamp_mode{lamp_mode_since_.has_value()}; });
  on<read_last_lamp_check>([this] { return read_last_lamp_check::reply{last_check_}; });
  on<read_temperature>([this] { return read_temperature::reply{temperature_}; });
  on<read_mode>([this] { return read_mode::reply{mode()}; });
  on<read_fault>([this] { return read_fault::reply{most_urgent(faults_)}; });
  on<read_supply_voltage>([this] { return read_supply_voltage::reply{supply_voltage_}; });
}

void fl4000h_device::add_log_commands() {
  using namespace fl4000h;
  add_log(read_warning_event::info.number, 0);
  add_log(read_alarm_event::info.number, 0);
  add_log(read_fault_event::info.number, 1);
  add_log(read_maintenance_event::info.number, 2);
  on<read_event_counters>([this] {
    return read_event_counters::reply{event_count(read_warning_event::info.number),
                                      event_count(read_alarm_event::info.number),
                                      event_count(read_fault_event::info.number),
                                      event_count(read_maintenance_event::info.number)};
  });
  on<read_power_cycled>([this] { return read_power_cycled::reply{power_cycled}; });
}

}  // namespace hart::sim
