#include "cli/configuration.hpp"
#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

exit_code run_backup(const invocation& given) {
  if (given.words.size() != 1)
    throw error{errc::invalid_value, "backup needs the name of one file"};
  open_link loop{given};
  const plant::backup taken = read_configuration(given, loop.identify());
  plant::save_backup(taken, given.words.front());
  if (given.json) {
    print(to_json(value{value::record{{"file", {given.words.front()}},
                                      {"settings", {std::int64_t{std::ssize(taken.settings)}}},
                                      {"not_read", to_value(taken.not_read)}}}));
  } else {
    print(fmt::format("saved {} settings to {}", taken.settings.size(),
                      printable(given.words.front())));
    print_document(section("not saved", taken.not_read));
  }
  return exit_code::done;
}

}  // namespace

verb backup_verb() {
  return {"backup", "Saves identity and settings as JSON", run_backup,
          "The file, which is replaced"};
}

}  // namespace hart::cli
