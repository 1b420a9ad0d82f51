#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

exit_code run_status(const invocation& given) {
  const status_report status = open_link{given}.identify().status();
  if (given.json) {
    print(to_json(to_value(status)));
    return exit_code::done;
  }
  for (const process_alarm& each : status.alarms) print("ALARM: " + printable(each.description));
  if (status.alarms_incomplete) {
    print(status.alarms.empty() ? "alarms: unknown" : "other alarms: unknown");
  } else if (status.alarms.empty()) {
    print("alarms: none");
  }
  print("health: " + coloured(status.category()));
  for (const condition& each : status.conditions) {
    print(fmt::format("  {}: {}", each.category == health::good ? "note" : coloured(each.category),
                      printable(each.description)));
    if (!each.advice.empty()) print("    " + each.advice);
  }
  return exit_code::done;
}

}  // namespace

verb status_verb() { return {"status", "Shows process alarms and health, in words", run_status}; }

}  // namespace hart::cli
