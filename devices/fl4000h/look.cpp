#include <hart/devices/fl4000h.hpp>

#include "fl4000h/reports.hpp"
#include "general_monitors/safety_parts.hpp"

namespace hart::fl4000h::detail {
namespace {

using general_monitors::detail::look_at;

held_output held_by_lamp_mode() {
  return {lamp_mode_name, "test lamp mode is on, until `call switch_test_lamp_mode false` ends it"};
}

// A latch looks the same whether its flame still burns or not. The counters tell a new one.
void note_mode(safety_state& seen, operating_mode mode) {
  using enum operating_mode;
  if (signals_flame(mode)) {
    const bool only_latched = mode >= warning_latched && mode <= warning_and_alarm_latched;
    (only_latched ? seen.latched : seen.alarms) = flame_alarms(mode);
  } else if (mode == alarm_test) {
    seen.held.push_back(general_monitors::detail::held_by_alarm_test());
  } else if (mode == test_lamp || mode == test_lamp_fire) {
    seen.held.push_back(held_by_lamp_mode());
    if (mode == test_lamp_fire) {
      seen.alarms.push_back({lamp_fire_name, "The detector sees a flame or a test lamp."});
    }
  } else if (mode == start_up || mode == optical_fault) {
    seen.blind = mode_conditions(mode);
  } else if (mode != ready) {
    seen.alarms_unknown = mode_conditions(mode).front().description;
  }
}

task<> note_counters(session& device, safety_state& seen) {
  const auto counted = co_await look_at<read_event_counters>(device, seen);
  if (counted) seen.alarms_logged = std::uint32_t{counted->warnings} + counted->alarms;
}

// The mode shows one thing at a time, so a test that it does not show may be on all the same.
template <command Read>
task<> note_hidden_test(session& device, safety_state& seen, const safety_state* before,
                        held_output (*describe)()) {
  const held_output test = describe();
  if (seen.holds(test.name) || (before != nullptr && !before->holds(test.name))) co_return;
  const auto shown = co_await look_at<Read>(device, seen);
  if (shown ? shown->on : before != nullptr) seen.held.push_back(test);
}

task<> note_faults(session& device, safety_state& seen, bool malfunction) {
  const auto status = co_await look_at<read_additional_status>(device, seen);
  std::vector<condition> found;
  if (status) found = status_conditions(encode_reply(*status));
  if (is_mere_reminder(found)) co_return;
  for (const condition& each : found) {
    const bool is_new = std::ranges::count(seen.blind, each.name, &condition::name) == 0;
    if (each.category == health::failure && is_new) seen.blind.push_back(each);
  }
  if (malfunction && seen.blind.empty()) {
    seen.blind.push_back(general_monitors::detail::unexplained_malfunction());
  }
}

}  // namespace

task<safety_state> look(session& device, const safety_state* before) {
  safety_state seen;
  // Counted last, and at the start first as well, so that no flame slips between two reads.
  if (before == nullptr) co_await note_counters(device, seen);
  const std::optional<std::uint32_t> counted_first = seen.alarms_logged;
  const auto shown = co_await look_at<read_mode>(device, seen);
  if (shown) note_mode(seen, shown->mode);
  co_await note_hidden_test<read_alarm_test>(device, seen, before,
                                             general_monitors::detail::held_by_alarm_test);
  co_await note_hidden_test<read_test_lamp_mode>(device, seen, before, held_by_lamp_mode);
  // Every fault sets "malfunction".
  const bool malfunction =
      shown && general_monitors::detail::status_of(*shown).has(device_status::malfunction);
  if (malfunction || before == nullptr) co_await note_faults(device, seen, malfunction);
  if (before != nullptr || (counted_first && seen.alarms.empty())) {
    co_await note_counters(device, seen);
  }
  if (counted_first && counted_first != seen.alarms_logged) {
    seen.alarms.push_back({"logged_alarm", "The detector has just logged a flame."});
  }
  co_return seen;
}

}  // namespace hart::fl4000h::detail
