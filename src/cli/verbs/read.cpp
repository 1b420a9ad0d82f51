#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

exit_code run_read(const invocation& given) {
  value::array values;
  std::vector<std::vector<std::string>> rows;
  open_link loop{given};
  for (const reading& each : loop.identify().read()) {
    values.push_back(to_value(each));
    rows.push_back({each.name, to_string(each.value), each.quality ? name_of(*each.quality) : ""});
  }
  if (given.json) {
    print(to_json({value::record{{"values", {std::move(values)}}}}));
  } else {
    print_table(rows);
  }
  return exit_code::done;
}

}  // namespace

verb read_verb() { return {"read", "Shows the process values with their units", run_read}; }

}  // namespace hart::cli
