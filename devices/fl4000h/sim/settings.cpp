#include <hart/commands/response_codes.hpp>
#include <hart/sim/fl4000h.hpp>

namespace hart::sim {

void fl4000h_device::set_dip_switches(const fl4000h::unit_options& switches) {
  encode(switches);
  switches_ = switches;
  set_dip_override(false);
}

void fl4000h_device::set_flash(const fl4000h::unit_options& stored) {
  encode(stored);
  flash_ = stored;
  option_delay_ = stored.alarm_delay;
  if (override_) options_ = flash_;
}

void fl4000h_device::set_dip_override(bool enabled) {
  override_ = enabled;
  options_ = enabled ? flash_ : switches_;
}

template <class Write, class Read, class Value>
void fl4000h_device::add_setting(Value Write::* field, Value fl4000h::unit_options::* setting) {
  on<Write>([this, field, setting](const Write& asked) {
    if (override_ != writable_with_override_) refuse(response_code::access_restricted);
    options_.*setting = flash_.*setting = asked.*field;
    return asked;
  });
  on<Read>([this, setting] { return Write{options().*setting}; });
}

void fl4000h_device::add_setting_commands() {
  using namespace fl4000h;
  add_setting<write_alarm_delay, read_alarm_delay>(&write_alarm_delay::delay,
                                                   &unit_options::alarm_delay);
  add_setting<write_warning_latching, read_warning_latching>(&write_warning_latching::latching,
                                                             &unit_options::warning_latching);
  add_setting<write_warning_energised, read_warning_energised>(&write_warning_energised::energised,
                                                               &unit_options::warning_energised);
  add_setting<write_alarm_latching, read_alarm_latching>(&write_alarm_latching::latching,
                                                         &unit_options::alarm_latching);
  add_setting<write_alarm_energised, read_alarm_energised>(&write_alarm_energised::energised,
                                                           &unit_options::alarm_energised);
  add_setting<write_sensitivity, read_sensitivity>(&write_sensitivity::sensitivity,
                                                   &unit_options::sensitivity);

  on_raw(write_dip_override::info.number, effect::write, [this](byte_view data) {
    if (data.empty()) refuse(response_code::too_few_bytes);
    if (data[0] > 1) refuse(response_code::too_large);
    set_dip_override(data[0] == 1);
    return bytes{data[0]};
  });
  on<read_dip_override>([this] { return write_dip_override{override_}; });
  on<read_dip_switches>([this] { return switches_; });
  on<read_unit_options>([this] {
    unit_options shown = options();
    shown.alarm_delay = override_ ? option_delay_ : switches_.alarm_delay;
    return shown;
  });
  on<write_unit_options>([this](const unit_options& asked) {
    if (override_ != writable_with_override_) refuse(response_code::write_protected);
    const auto delay = asked.alarm_delay == option_delay_ ? flash_.alarm_delay : asked.alarm_delay;
    flash_ = asked;
    option_delay_ = std::exchange(flash_.alarm_delay, delay);
    options_ = flash_;
    return asked;
  });
}

}  // namespace hart::sim
