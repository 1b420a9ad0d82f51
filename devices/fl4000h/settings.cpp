#include <hart/commands/generic.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/devices/fl4000h.hpp>
#include <hart/model/clean_up.hpp>
#include <hart/model/setting.hpp>

#include "reports.hpp"

namespace hart::fl4000h::detail {
namespace {

task<unit_options> read_options(session& device) {
  const auto level = co_await device.execute(read_sensitivity{});
  const auto delay = co_await device.execute(read_alarm_delay{});
  const auto alarm_latching = co_await device.execute(read_alarm_latching{});
  const auto warning_latching = co_await device.execute(read_warning_latching{});
  const auto alarm_energised = co_await device.execute(read_alarm_energised{});
  const auto warning_energised = co_await device.execute(read_warning_energised{});
  co_return unit_options{level.sensitivity,         delay.delay,
                         alarm_latching.latching,   warning_latching.latching,
                         alarm_energised.energised, warning_energised.energised};
}

// The relays come first, since they may be in the wrong position until then.
task<> write_options(session& device, unit_options wanted) {
  co_await send(device, write_alarm_energised{wanted.alarm_energised});
  co_await send(device, write_warning_energised{wanted.warning_energised});
  co_await send(device, write_alarm_latching{wanted.alarm_latching});
  co_await send(device, write_warning_latching{wanted.warning_latching});
  co_await send(device, write_sensitivity{wanted.sensitivity});
  co_await send(device, write_alarm_delay{wanted.alarm_delay});
}

// Gives whether these options are in force afterwards. Only trying shows if they may be written.
task<bool> bring_into_force(session& device, unit_options wanted) {
  result<void> written = co_await attempt(write_options(device, wanted));
  if (written.error().kind() == error_kind::link_failure) {
    written = co_await attempt(write_options(device, wanted));
  }
  if (written.error().response_code() != response_code::access_restricted) {
    written.value();
    co_return true;
  }
  const unit_options present = co_await read_options(device);
  co_return present == wanted;
}

// A switch of the override, which loads every option from flash or from the DIP switches.
struct override_switch {
  bool enabled = false;
  unit_options former;
  bool sent = false;
  bool undone = false;
};

task<> keep_options(session& device, override_switch& change) {
  if (!change.sent) co_return;
  // The guard may have stopped the request, and each write reloads a relay.
  const auto source = co_await attempt(device.execute(read_dip_override{}));
  if (source.has_value() && source->enabled != change.enabled) co_return;
  const bool kept = co_await bring_into_force(device, change.former);
  if (kept) co_return;
  co_await send(device, write_dip_override{!change.enabled});
  change.undone = co_await bring_into_force(device, change.former);
  if (!change.undone) throw error{errc::procedure_failed, "the detector refuses the former ones"};
}

// On every way out, the options are what they were: if need be, the switch is undone.
task<> switch_override(session& device, write_dip_override wanted) {
  override_switch change{wanted.enabled};
  change.former = co_await read_options(device);
  auto switching = with_clean_up(
      switching_on(change.sent, send(device, wanted)), keep_options(device, change),
      "the override may have been switched, and the sensitivity, the delay and the relays may not "
      "be as they were: read them all");
  co_await switching;
  if (!change.undone) co_return;
  throw error{errc::procedure_failed,
              fmt::format("the options {} differ from those in force, and could not be written "
                          "then, so the override was switched back. `call write_dip_override {}` "
                          "puts them into force",
                          wanted.enabled ? "in flash" : "of the DIP switches", wanted.enabled)};
}

template <command Read>
setting option_setting(std::string name, setting_kind kind = setting_kind::ordinary) {
  setting made = setting_from(std::move(name), Read{}, kind);
  // Without a value, since the manuals disagree on which one allows the write.
  made.needs = named_value{"dip_override", {}};
  return made;
}

setting override_setting() {
  setting made = setting_from("dip_override", read_dip_override{}, setting_kind::output);
  made.write = [](session& device, const value& /*present*/, const value& wanted) {
    return switch_override(device, {std::get<bool>(wanted.data)});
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
