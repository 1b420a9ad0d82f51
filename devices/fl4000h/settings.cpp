#include <hart/commands/generic.hpp>
#include <hart/devices/fl4000h.hpp>
#include <hart/model/clean_up.hpp>
#include <hart/model/setting.hpp>

#include "reports.hpp"

namespace hart::fl4000h::detail {
namespace {

task<> write_back(session& device, unit_options former, const bool& switched) {
  if (!switched) co_return;
  co_await send(device, write_alarm_energised{former.alarm_energised});
  co_await send(device, write_warning_energised{former.warning_energised});
  co_await send(device, write_alarm_latching{former.alarm_latching});
  co_await send(device, write_warning_latching{former.warning_latching});
  co_await send(device, write_sensitivity{former.sensitivity});
  co_await send(device, write_alarm_delay{former.alarm_delay});
}

// Switching the override on loads every option from flash, so the present ones are written back on
// every way out, the relays first.
task<> take_over_from_switches(session& device) {
  const auto source = co_await device.execute(read_dip_override{});
  if (source.enabled) co_return;
  const auto level = co_await device.execute(read_sensitivity{});
  const auto delay = co_await device.execute(read_alarm_delay{});
  const auto alarm_latching = co_await device.execute(read_alarm_latching{});
  const auto warning_latching = co_await device.execute(read_warning_latching{});
  const auto alarm_energised = co_await device.execute(read_alarm_energised{});
  const auto warning_energised = co_await device.execute(read_warning_energised{});
  const unit_options former{level.sensitivity,         delay.delay,
                            alarm_latching.latching,   warning_latching.latching,
                            alarm_energised.energised, warning_energised.energised};
  bool switched = false;
  auto guarded = with_clean_up(switching_on(switched, send(device, write_dip_override{true})),
                               write_back(device, former, switched),
                               "the relays may now rest as the flash has them, and not as the DIP "
                               "switches do, until `call write_dip_override false`");
  co_await guarded;
}

task<> with_override(session& device, task<> writing) {
  co_await take_over_from_switches(device);
  co_await writing;
}

template <command Read>
setting option_setting(std::string name, setting_kind kind = setting_kind::ordinary) {
  setting made = setting_from(std::move(name), Read{}, kind);
  made.write = [write = made.write](session& device, const value& present, const value& wanted) {
    return with_override(device, write(device, present, wanted));
  };
  made.needs = {"dip_override", {true}};
  return made;
}

task<> write_source(session& device, bool from_flash) {
  if (from_flash) return take_over_from_switches(device);
  return send(device, write_dip_override{false});
}

setting override_setting() {
  setting made = setting_from("dip_override", read_dip_override{}, setting_kind::output);
  made.write = [](session& device, const value& /*present*/, const value& wanted) {
    return write_source(device, std::get<bool>(wanted.data));
  };
  return made;
}

}  // namespace

std::vector<setting> list_settings() {
  std::vector<setting> all = standard_settings({"tag", "long_tag", "message", "assembly_number"});
  all.insert(all.end(),
             {option_setting<read_sensitivity>("sensitivity"),
              option_setting<read_alarm_delay>("alarm_delay"),
              option_setting<read_alarm_latching>("alarm_latching"),
              option_setting<read_warning_latching>("warning_latching"),
              option_setting<read_alarm_energised>("alarm_energised", setting_kind::output),
              option_setting<read_warning_energised>("warning_energised", setting_kind::output),
              override_setting(), standard_settings({"polling_address"}).front()});
  return all;
}

}  // namespace hart::fl4000h::detail
