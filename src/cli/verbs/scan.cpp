#include "cli/connection.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

void print_entries(const value::array& entries) {
  std::vector<std::vector<std::string>> rows{
      {"address", "device", "manufacturer", "unique id", "HART", "tag"}};
  for (const value& entry : entries) {
    auto& row = rows.emplace_back();
    for (const char* key :
         {"address", "device", "manufacturer", "unique_id", "hart_revision", "tag", "problem"}) {
      row.push_back(cell_of(entry, key));
    }
  }
  print_table(rows);
}

std::vector<scan_entry> scan_with_progress(const invocation& given, unsigned from, unsigned to) {
  connection loop{given};
  const progress_bar bar{!given.trace};
  return loop.link().scan({{from}, {to}, [&](polling_address next) {
                             bar.show(fmt::format("address {}", next), (next.number - from) / (to - from + 1.0));
                           }});
}

exit_code run_scan(const invocation& given) {
  const unsigned from = given.number("--from", 0, polling_address::highest).value_or(0);
  const unsigned to =
      given.number("--to", from, polling_address::highest).value_or(polling_address::highest);
  value::array entries;
  for (const scan_entry& entry : scan_with_progress(given, from, to))
    entries.push_back(to_value(entry));
  if (given.json) print(to_json({entries}));
  if (entries.empty()) {
    throw error{errc::no_reply,
                fmt::format("nothing answered at addresses {} to {}: check loop power, the 250 ohm "
                            "resistor and the modem's leads",
                            from, to)};
  }
  if (!given.json) print_entries(entries);
  return exit_code::done;
}

}  // namespace

verb scan_verb() {
  return {"scan",
          "Finds the devices on a link",
          run_scan,
          nullptr,
          {{"--from", "N", "The first polling address; 0 by default"},
           {"--to", "N", "The last; 63 by default"}}};
}

}  // namespace hart::cli
