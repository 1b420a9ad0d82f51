#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

std::vector<event> download_events(const invocation& given) {
  const progress_bar bar{!given.trace};
  unsigned requests = 0;
  open_link loop{given, [&](const trace_event& traced) {
                   if (traced.kind == trace_kind::sent)
                     bar.show(fmt::format("reading the logs: request {}", ++requests));
                 }};
  return loop.identify().events();
}

exit_code run_events(const invocation& given) {
  if (given.has("--csv") && given.json)
    throw error{errc::invalid_value, "give --csv or --json, not both"};
  const std::vector<event> events = download_events(given);
  value::array records;
  std::vector<std::vector<std::string>> rows{{"time", "run time", "log", "description"}};
  for (const event& logged : events) {
    const value& record = records.emplace_back(to_value(logged));
    auto& row = rows.emplace_back();
    for (const char* key : {"time", "run_time", "log", "description"})
      row.push_back(cell_of(record, key));
  }
  if (given.json) {
    print(to_json({std::move(records)}));
  } else if (given.has("--csv")) {
    print_document(to_csv(events));
  } else if (events.empty()) {
    print("no events");
  } else {
    print_table(rows);
  }
  return exit_code::done;
}

}  // namespace

verb events_verb() {
  return {"events",
          "Downloads the event logs, newest first",
          run_events,
          nullptr,
          {{"--csv", nullptr, "Print CSV"}}};
}

}  // namespace hart::cli
