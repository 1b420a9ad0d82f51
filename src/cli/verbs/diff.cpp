#include "cli/configuration.hpp"
#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

plant::backup other_side(const invocation& given) {
  if (given.words.size() == 2) return plant::load_backup(given.words.back(), plugins());
  open_link loop{given};
  return read_configuration(given, loop.identify());
}

exit_code run_diff(const invocation& given) {
  if (given.words.empty() || given.words.size() > 2)
    throw error{errc::invalid_value, "diff needs one backup file, or two"};
  const plant::backup older = plant::load_backup(given.words.front(), plugins());
  const plant::comparison found = plant::compare(older, other_side(given));
  if (given.json) {
    print(to_json(to_value(found)));
  } else {
    for (const plant::difference& each : found.differences) print(to_string(each));
    if (found.differences.empty()) print("no differences");
    print_document(section("not checked", found.not_checked));
  }
  return found.differences.empty() ? exit_code::done : exit_code::differences;
}

}  // namespace

verb diff_verb() {
  return {"diff", "Compares a backup with the device, or with another", run_diff,
          "The older backup, and perhaps the newer"};
}

}  // namespace hart::cli
