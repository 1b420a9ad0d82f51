#include <hart/model/event.hpp>

#include "model/fields/calendar.hpp"
#include "model/text/csv_writer.hpp"

namespace hart {

value to_value(const event& logged) {
  std::optional<std::string> time;
  if (logged.time) time = detail::calendar_to_text(detail::scalar_kind::date_time, *logged.time);
  return {value::record{
      {"time", hart::detail::text_or_null(time.value_or(""))},
      {"run_time", logged.run_time ? value{std::int64_t{logged.run_time->count()}, "s"} : value{}},
      {"log", {logged.log}},
      {"index", {std::int64_t{logged.index}}},
      {"description", {logged.description}},
      {"details", logged.details}}};
}

std::string to_string(const event& logged) {
  return fmt::format("{} {}: {}", *to_value(logged).find("time"), printable(logged.log),
                     printable(logged.description));
}

std::string to_csv(std::span<const event> events) {
  std::string table = "time,run_time,log,index,description,details\r\n";
  for (const event& logged : events) {
    const value members = to_value(logged);
    value::array cells;
    for (const auto& member : std::get<value::record>(members.data)) cells.push_back(member.value);
    table += detail::csv_row(cells) + "\r\n";
  }
  return table;
}

}  // namespace hart
