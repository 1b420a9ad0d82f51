#include <hart/commands/generic.hpp>
#include <hart/devices/xgardiq.hpp>
#include <hart/model/setting.hpp>

#include "holds.hpp"
#include "reports.hpp"

#include <cmath>

namespace hart::xgardiq::detail {
namespace {

struct sensor_kind {
  text gas;
  text unit;

  void describe(fields& field) {
    field("gas", gas, {.size = 16});
    field("unit", unit, {.size = 16});
  }
};

// An alarm without its relay's resting state, which moves the relay at once.
struct stored_alarm : alarm_settings {
  text unit;

  void describe(fields& field) {
    field("unit", unit, {.size = 16});
    field("on_threshold", on_threshold);
    field("off_threshold", off_threshold);
    field("on_delay", on_delay);
    field("off_delay", off_delay);
    field("latching", latching);
    field("direction", direction);
  }
};

template <class Each>
struct for_both_alarms {
  Each first{};
  Each second{};

  void describe(fields& field) {
    field("first", first);
    field("second", second);
  }
};

using both_alarms = for_both_alarms<stored_alarm>;
using both_relays = for_both_alarms<relay_rest>;

task<both_alarms> read_both_alarms(session& device) {
  const auto sensor = co_await device.execute(read_sensor{});
  const auto first = co_await device.execute(read_alarm{alarm::first});
  const auto second = co_await device.execute(read_alarm{alarm::second});
  co_return both_alarms{{static_cast<const alarm_settings&>(first), sensor.unit},
                        {static_cast<const alarm_settings&>(second), sensor.unit}};
}

task<> write_one_alarm(session& device, alarm which, alarm_settings present,
                       alarm_settings wanted) {
  const auto held = co_await device.execute(read_alarm{which});
  present.relay = wanted.relay = held.relay;
  co_await send_if_changed(device, write_alarm{which, present}, write_alarm{which, wanted});
}

// The second goes first if the first would otherwise pass it.
task<> write_both_alarms(session& device, both_alarms present, both_alarms wanted) {
  const float first = wanted.first.on_threshold;
  const bool second_leads =
      (first < present.second.on_threshold) != (first < wanted.second.on_threshold);
  for (const bool second : {second_leads, !second_leads}) {
    const alarm_settings& from = second ? present.second : present.first;
    const alarm_settings& to = second ? wanted.second : wanted.first;
    const alarm which = second ? alarm::second : alarm::first;
    co_await write_one_alarm(device, which, from, to);
  }
}

task<both_relays> read_both_relays(session& device) {
  const auto first = co_await device.execute(read_alarm{alarm::first});
  const auto second = co_await device.execute(read_alarm{alarm::second});
  co_return both_relays{first.relay, second.relay};
}

task<> write_one_relay(session& device, alarm which, relay_rest wanted) {
  auto held = co_await device.execute(read_alarm{which});
  if (std::exchange(held.relay, wanted) != wanted)
    co_await send(device, write_alarm{which, static_cast<const alarm_settings&>(held)});
}

task<> write_both_relays(session& device, both_relays /*present*/, both_relays wanted) {
  co_await write_one_relay(device, alarm::first, wanted.first);
  co_await write_one_relay(device, alarm::second, wanted.second);
}

setting alarms_setting() {
  setting made = make_setting<both_alarms>("alarms", setting_kind::ordinary, read_both_alarms,
                                           write_both_alarms);
  made.check = [](const value& /*present*/, const value& stored, unsigned /*revision*/) {
    const auto both = hart::detail::from_stored<both_alarms>(stored);
    encode(static_cast<const alarm_settings&>(both.first));
    encode(static_cast<const alarm_settings&>(both.second));
  };
  return made;
}

// The device would refuse these only after the range, and so the output's scale, had changed.
task<> check_that_sensor_fits(session& device, value wanted) {
  const auto sensor = co_await device.execute(read_sensor{});
  const auto require = [](float level, float least, float most, std::string_view what) {
    if (std::isnan(level) || (level >= least && level <= most)) return;
    throw error{errc::wrong_device, fmt::format("the backup's {} is {}, but here must be {} to {}",
                                                what, level, least, most)};
  };
  float range = sensor.range;
  if (const value* stored = wanted.find("range")) {
    range = hart::detail::from_stored<write_range>(*stored).upper;
    require(range, sensor.range / 20, sensor.range, "upper range");
  }
  if (const value* stored = wanted.find("alarms")) {
    const auto both = hart::detail::from_stored<both_alarms>(*stored);
    for (const stored_alarm& each : {both.first, both.second}) {
      require(std::max(each.on_threshold, each.off_threshold), 0, range, "alarm threshold");
    }
  } else if (wanted.find("range") != nullptr) {
    const both_alarms kept = co_await read_both_alarms(device);
    const float highest = std::max({kept.first.on_threshold, kept.first.off_threshold,
                                    kept.second.on_threshold, kept.second.off_threshold});
    if (range < highest) {
      throw error{errc::invalid_value,
                  fmt::format("an upper range of {} is below the alarm threshold of {}, which the "
                              "loop current could then never show: change the alarms too",
                              range, highest)};
    }
  }
  if (const value* stored = wanted.find("bump_test")) {
    const auto bump = hart::detail::from_stored<write_bump_settings>(*stored);
    require(bump.upper_limit, 0, sensor.range, "upper bump limit");
  }
}

task<> unlock_then(guard& watch, task<> work) {
  co_await take_unlock(watch);
  co_await work;
}

setting harmless(setting made) {
  made.harmless_in_alarm = true;
  return made;
}

}  // namespace

task<> while_restoring(session& device, attendant& staff, value wanted, task<> work) {
  co_await check_that_sensor_fits(device, std::move(wanted));
  // This joins the restore's own guard, which decides write by write what an alarm forbids.
  auto writing = hart::detail::run_guarded(
      device, staff, {.name = "the change", .affects_process = false},
      [&work](guard& watch) { return unlock_then(watch, std::move(work)); });
  co_await writing;
}

std::vector<setting> list_settings() {
  using enum setting_kind;
  std::vector<setting> all = standard_settings({"tag", "long_tag", "message", "assembly_number"});
  all.insert(
      all.end(),
      {setting_from(
           "sensor", read_sensor{},
           [](const read_sensor::reply& found) { return sensor_kind{found.gas, found.unit}; },
           must_match),
       harmless(setting_from(
           "id_string", read_id_string{},
           [](const read_id_string::reply& found) { return write_id_string{found.id_string}; })),
       setting_from("range", read_output_information{},
                    [](const read_output_information::reply& found) {
                      return write_range{{found.unit, found.upper_range, found.lower_range}};
                    }),
       alarms_setting(),
       setting_from("output_levels", read_output_levels{}),
       harmless(setting_from("bump_test", read_bump_settings{})),
       setting_from("zero_suppression", read_zero_suppression{}),
       make_setting<both_relays>("relays", output, read_both_relays, write_both_relays),
       setting_from("password_protection", read_password_protection{}),
       {"password"},
       {"calibration_gas", calibration},
       {"sensor_calibration", calibration}});
  std::ranges::move(standard_settings({"current_trim", "polling_address"}),
                    std::back_inserter(all));
  return all;
}

}  // namespace hart::xgardiq::detail
