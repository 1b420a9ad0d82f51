#include <hart/commands/generic.hpp>
#include <hart/devices/observer_i.hpp>
#include <hart/model/setting.hpp>

#include "reports.hpp"

namespace hart::observer_i::detail {
namespace {

using all_settings = read_settings::reply;

// One command sets both, but they are two settings, since `energised` moves the relay at once.
template <bool write_alarm_relay::* Half>
struct relay_half {
  bool on = false;

  void describe(fields& field) { field("on", on); }
};

template <bool write_alarm_relay::* Half>
task<relay_half<Half>> read_relay_half(session& device) {
  const auto found = co_await device.execute(read_settings{});
  const write_alarm_relay held{found.latching, found.energised};
  co_return relay_half<Half>{held.*Half};
}

template <bool write_alarm_relay::* Half>
task<> write_relay_half(session& device, relay_half<Half> /*present*/, relay_half<Half> wanted) {
  const auto found = co_await device.execute(read_settings{});
  write_alarm_relay merged{found.latching, found.energised};
  merged.*Half = wanted.on;
  co_await send(device, merged);
}

template <bool write_alarm_relay::* Half>
setting relay_half_setting(std::string name, setting_kind kind) {
  return make_setting<relay_half<Half>>(std::move(name), kind, read_relay_half<Half>,
                                        write_relay_half<Half>);
}

// It sets only the current that says "not measuring".
setting current_range_setting() {
  setting made = setting_from(
      "current_range", read_settings{},
      [](const all_settings& found) { return write_current_range{found.current_range}; },
      setting_kind::output);
  made.harmless_in_alarm = true;
  return made;
}

}  // namespace

std::vector<setting> list_settings() {
  using enum setting_kind;
  std::vector<setting> all = standard_settings({"tag", "long_tag", "message", "assembly_number"});
  all.insert(
      all.end(),
      {current_range_setting(),
       setting_from("alarm_level", read_settings{},
                    [](const all_settings& found) { return write_alarm_level{found.alarm_level}; }),
       setting_from("alarm_delay", read_settings{},
                    [](const all_settings& found) { return write_alarm_delay{found.alarm_delay}; }),
       relay_half_setting<&write_alarm_relay::latching>("alarm_latching", ordinary),
       relay_half_setting<&write_alarm_relay::energised>("alarm_energised", output),
       setting_from(
           "enhanced_output", read_settings{},
           [](const all_settings& found) { return write_enhanced_output{found.enhanced_output}; },
           output),
       {"detection_mode"},
       {"sensor_calibration", calibration},
       standard_settings({"polling_address"}).front()});
  return all;
}

}  // namespace hart::observer_i::detail
