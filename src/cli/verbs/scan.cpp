#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

void print_entries(const value::array& entries, bool is_modbus) {
  std::vector<std::vector<std::string>> rows{
      {"address", "device", "manufacturer", "unique id", "HART", "tag"}};
  for (const value& entry : entries) {
    auto& row = rows.emplace_back();
    for (const char* key :
         {"address", "device", "manufacturer", "unique_id", "hart_revision", "tag", "problem"}) {
      row.push_back(cell_of(entry, key));
    }
    if (const auto index = cell_of(entry, "sub_device"); !index.empty()) row.front() += "/" + index;
  }
  if (is_modbus) {
    for (auto& row : rows) row.erase(row.begin() + 2, row.begin() + 6);
  }
  print_table(rows);
}

value::array scan_with_progress(const invocation& given, unsigned from, unsigned to) {
  open_link loop{given};
  const progress_bar bar{!given.trace};
  const auto show = [&bar](unsigned next, double done) {
    bar.show(fmt::format("address {}", next), done);
  };
  value::array entries;
  for (const scan_result& found : loop.link().scan({from, to, show})) {
    entries.push_back(to_value(found));
  }
  return entries;
}

exit_code run_scan(const invocation& given) {
  const bool is_modbus = protocol_of(given) == protocol::modbus;
  const unsigned lowest = is_modbus ? 1 : 0;
  const unsigned highest = is_modbus ? modbus::unit_address::highest : polling_address::highest;
  const unsigned from = given.number("--from", lowest, highest).value_or(lowest);
  const unsigned to = given.number("--to", from, highest).value_or(highest);
  const value::array entries = scan_with_progress(given, from, to);
  if (given.json) print(to_json({entries}));
  if (entries.empty()) {
    throw error{errc::no_reply,
                fmt::format("nothing answered at addresses {} to {}: check {}", from, to,
                            is_modbus ? "the speed, the format and the wiring"
                                      : "loop power, the 250 ohm resistor and the modem's leads")};
  }
  if (!given.json) print_entries(entries, is_modbus);
  return exit_code::done;
}

}  // namespace

verb scan_verb() {
  return {"scan",
          "Finds the devices on a link",
          run_scan,
          nullptr,
          {{"--from", "N", "The first address; 0 by default (Modbus: 1)"},
           {"--to", "N", "The last; 63 by default (Modbus: 247)"}}};
}

}  // namespace hart::cli
