#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

#include <CLI/CLI.hpp>

#include <csignal>

namespace hart::cli {
namespace {

exit_code exit_code_of(const error& failure) {
  switch (failure.kind()) {
    case error_kind::bad_input:
      return exit_code::bad_input;
    case error_kind::refusal:
      return exit_code::refused;
    case error_kind::outcome_unknown:
      return exit_code::outcome_unknown;
    case error_kind::cancelled:
      return exit_code::interrupted;
    default:
      return exit_code::link_failure;
  }
}

CLI::Option* add_value(CLI::App& app, const flag& added, invocation& parsed) {
  if (added.value_name == nullptr) {
    return app.add_flag_callback(
        added.name, [&parsed, name = added.name] { parsed.values[name] = ""; }, added.help);
  }
  const auto keep = [&parsed, name = added.name](const std::string& typed) {
    parsed.values[name] = typed;
  };
  return app.add_option_function<std::string>(added.name, keep, added.help)
      ->type_name(added.value_name);
}

void add_common_flags(CLI::App& app, invocation& parsed) {
  add_value(app, {"--link", "LINK", "A serial port such as /dev/ttyUSB0, or sim:generic"}, parsed)
      ->envname("HART_LINK");
  auto* address = add_value(
      app, {"--address", "N", "The polling address, 0 by default; or the Modbus unit, 1"}, parsed);
  auto* tag = add_value(app, {"--tag", "TEXT", "Find the device by its tag or long tag"}, parsed);
  add_value(app, {"--uid", "HEX", "Find the device by its unique id"}, parsed)
      ->excludes(address)
      ->excludes(tag);
  tag->excludes(address);
  add_value(app, {"--device", "NAME", "Use this plugin, whatever the device's type"}, parsed);
  add_value(app, {"--record", "FILE", "Save a HART link's frames as a capture for Wireshark"},
            parsed);
  add_value(app, {"--audit", "FILE", "Append each write and action to this file"}, parsed)
      ->envname("HART_AUDIT");
  app.add_flag("--json", parsed.json, "Print JSON");
  app.add_flag("--yes", parsed.yes, "Do not ask before a write or an action");
  app.add_flag("--read-only", parsed.read_only, "Refuse all but reads");
  app.add_flag("--trace", parsed.trace, "Show every frame on standard error");
}

exit_code run(int count, char** arguments) {
  const std::vector verbs{scan_verb(),     info_verb(),   read_verb(),    status_verb(),
                          commands_verb(), call_verb(),   raw_verb(),     decode_verb(),
                          sniff_verb(),    events_verb(), run_verb(),     watch_verb(),
                          backup_verb(),   diff_verb(),   restore_verb(), monitor_verb(),
                          simulate_verb(), serve_verb(),  modem_verb()};
  invocation parsed;
  CLI::App app{"Finds, reads and sets up HART instruments.", "hartctl"};
  app.set_version_flag("--version", "hartctl " HART_VERSION);
  app.fallthrough()->require_subcommand(0, 1);
  add_common_flags(app, parsed);
  for (const verb& each : verbs) {
    CLI::App* sub = app.add_subcommand(each.name, each.summary)->group("Verbs");
    sub->footer("Every verb also takes --link, --json and the other flags of `hartctl --help`.");
    if (each.words != nullptr)
      sub->add_option("words", parsed.words, each.words)->allow_extra_args();
    for (const flag& own : each.flags) add_value(*sub, own, parsed);
  }
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return exit_code::done;
  } catch (const CLI::ParseError& fault) {
    throw error{errc::invalid_value, fmt::format("{}: see `hartctl --help`", fault.what())};
  }
  for (const verb& each : verbs) {
    if (app.got_subcommand(each.name)) return each.run(parsed);
  }
  throw error{errc::invalid_value, "a verb is needed, such as scan or read: see `hartctl --help`"};
}

}  // namespace
}  // namespace hart::cli

int main(int count, char** arguments) {
  using namespace hart::cli;
  // A closed pipe must show as a failed write, so that clean-up still runs.
  std::signal(SIGPIPE, SIG_IGN);
  try {
    return static_cast<int>(run(count, arguments));
  } catch (const hart::error& failure) {
    // A plain interrupt needs no words.
    if (to_string(failure) != to_string(hart::error{hart::errc::cancelled}))
      report("hartctl: " + hart::printable(failure.what()));
    return static_cast<int>(exit_code_of(failure));
  } catch (const std::exception& failure) {
    report("hartctl: " + hart::printable(failure.what()));
    return static_cast<int>(exit_code::link_failure);
  }
}
