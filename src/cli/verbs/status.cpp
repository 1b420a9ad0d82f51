#include "cli/connection.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

exit_code run_status(const invocation& given) {
  const status_report status = connection{given}.identify().status();
  if (given.json) {
    print(to_json(to_value(status)));
    return exit_code::done;
  }
  print("health: " + coloured(status.category()));
  for (const condition& each : status.conditions) {
    print(fmt::format("  {}: {}", each.category == health::good ? "note" : coloured(each.category),
                      printable(each.description)));
    if (!each.advice.empty()) print("    " + each.advice);
  }
  for (const process_alarm& each : status.alarms) print("ALARM: " + printable(each.description));
  return exit_code::done;
}

}  // namespace

verb status_verb() { return {"status", "Shows health and process alarms, in words", run_status}; }

}  // namespace hart::cli
