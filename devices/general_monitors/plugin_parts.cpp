#include "general_monitors/plugin_parts.hpp"

#include <hart/commands/generic.hpp>
#include <hart/commands/universal.hpp>

namespace hart::general_monitors::detail {

plugin universal_plugin(const device_model& model, std::string_view title) {
  plugin made = generic_plugin();
  made.model = model;
  made.title = title;
  made.commands.clear();
  made.add(universal_commands());
  made.procedures.clear();
  return made;
}

event to_event(const event_stamp& stamp, const value& entry, std::string description) {
  auto details = std::get<value::record>(entry.data);
  std::erase_if(details, [](const named_value& member) {
    return member.name == "run_time" || member.name == "time";
  });
  event made{.run_time = stamp.run_time,
             .description = std::move(description),
             .details = {std::move(details)}};
  if (stamp.time.date.ok() && stamp.time.time.since_midnight < std::chrono::days{1}) {
    made.time = stamp.time;
  }
  return made;
}

}  // namespace hart::general_monitors::detail
