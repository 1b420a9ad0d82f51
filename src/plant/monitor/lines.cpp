#include <hart/plant/lines.hpp>

#include "model/text/csv_writer.hpp"
#include "model/text/utc.hpp"
#include "plant/monitor/alarm_memory.hpp"

namespace hart::plant {
namespace {

using wall_time = std::chrono::system_clock::time_point;

std::string stamped(const char* type, value shown, wall_time time) {
  auto& members = std::get<value::record>(shown.data);
  members.insert(members.begin(),
                 {{"time", {hart::detail::utc_text(time)}}, {"type", {std::string{type}}}});
  return hart::to_json(shown);
}

std::string csv_line(const char* type, const origin& source, wall_time time, value::array cells) {
  cells.insert(cells.begin(), {{hart::detail::utc_text(time)},
                               {std::string{type}},
                               {source.loop},
                               {source.link},
                               {source.target},
                               {source.device}});
  return hart::detail::csv_row(cells) + "\r\n";
}

// What a row's health and alarms leave unsaid: the reads that failed, and a relay in doubt.
std::string remarks_on(const status_report& status) {
  std::vector<std::string_view> remarks;
  for (const condition& each : status.conditions) {
    const bool is_gap = each.name.ends_with("_unknown") || each.name.ends_with("_refused");
    if ((is_gap && each.category != health::good) ||
        each.name == detail::alarm_memory::maybe_latched) {
      remarks.emplace_back(each.description);
    }
  }
  return fmt::to_string(fmt::join(remarks, " "));
}

}  // namespace

std::string to_json_line(const origin& source, const sample& taken, wall_time time) {
  return stamped("sample", to_value(source, taken), time);
}

std::string to_json_line(const origin& source, const change& noticed, wall_time time) {
  return stamped("event", to_value(source, noticed), time);
}

std::string to_csv_rows(const origin& source, const sample& taken, wall_time time) {
  if (taken.failure) {
    return csv_line(
        "failure", source, time,
        {{}, {}, {}, {}, {}, {std::string{"unknown"}}, {std::string{taken.failure->what()}}});
  }
  std::string alarms;
  for (const process_alarm& each : taken.status.alarms)
    alarms += (alarms.empty() ? "" : " ") + each.name;
  if (taken.status.alarms_incomplete) alarms += alarms.empty() ? "unknown" : " unknown";
  const std::string remarks = remarks_on(taken.status);
  const std::string category = name_of(taken.status.category());
  if (taken.values.empty())
    return csv_line("reading", source, time, {{}, {}, {}, {}, {category}, {alarms}, {remarks}});
  std::string rows;
  for (const reading& each : taken.values) {
    const std::string quality = each.quality ? name_of(*each.quality) : "";
    rows += csv_line(
        "reading", source, time,
        {{each.name}, each.value, {each.value.unit}, {quality}, {category}, {alarms}, {remarks}});
  }
  return rows;
}

std::string to_csv_rows(const origin& source, const change& noticed, wall_time time) {
  return csv_line("event", source, time,
                  {{name_of(noticed.kind)}, {noticed.after}, {}, {}, {}, {}, {noticed.before}});
}

}  // namespace hart::plant
