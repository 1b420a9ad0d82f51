#pragma once

#include <hart/devices/fl4000h/codes.hpp>
#include <hart/model/session.hpp>

namespace hart::fl4000h::detail {

/// The name of test lamp mode in `safety_state::held`.
inline constexpr const char* lamp_mode_name = "test_lamp_mode";

/// The name of what the detector sees in mode 14, in `safety_state::alarms`.
inline constexpr const char* lamp_fire_name = "test_lamp_fire";

/// The plugin's `status`.
task<status_report> read_status(session& device);

/// The plugin's `look`.
task<safety_state> look(session& device, const safety_state* before);

/// The plugin's `events`.
task<std::vector<event>> read_events(session& device);

std::vector<setting> list_settings();

/// The warning and the alarm of a mode that signals a flame.
std::vector<process_alarm> flame_alarms(operating_mode mode);

/// Why the detector may not report a flame in this mode; empty if it does.
std::vector<condition> mode_conditions(operating_mode mode);

/// What the bytes of command 48 report, however few they are.
std::vector<condition> status_conditions(const bytes& status);

/// Whether all that they report is the request for maintenance, which sets "malfunction" too.
bool is_mere_reminder(const std::vector<condition>& found);

}  // namespace hart::fl4000h::detail
