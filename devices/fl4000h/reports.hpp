#pragma once

#include <hart/model/session.hpp>

namespace hart::fl4000h::detail {

/// The plugin's `status`.
task<status_report> read_status(session& device);

/// The plugin's `events`.
task<std::vector<event>> read_events(session& device);

std::vector<setting> list_settings();

}  // namespace hart::fl4000h::detail
