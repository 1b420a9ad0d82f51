#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

exit_code run_info(const invocation& given) {
  const value info = open_link{given}.identify().info();
  if (given.json) {
    print(to_json(info));
  } else {
    print_record(info);
  }
  return exit_code::done;
}

}  // namespace

verb info_verb() { return {"info", "Shows identity, tag and range", run_info}; }

}  // namespace hart::cli
