#include <hart/plant/restore.hpp>

#include "cli/configuration.hpp"
#include "cli/open_link.hpp"
#include "cli/prompts.hpp"
#include "cli/terminal_attendant.hpp"
#include "cli/verbs.hpp"
#include "model/fields/typed_text.hpp"

namespace hart::cli {
namespace {

std::set<setting_kind> included_kinds(const invocation& given) {
  using enum setting_kind;
  std::set<setting_kind> kinds;
  for (const std::string& word : detail::split_at_commas(given.text("--include").value_or(""))) {
    bool known = false;
    for (const setting_kind kind : {address, line, calibration, output}) {
      if (word != "all" && word != name_of(kind)) continue;
      kinds.insert(kind);
      known = true;
    }
    if (!known) {
      throw error{
          errc::invalid_value,
          fmt::format("--include cannot be {}; allowed: address, line, calibration, output or all",
                      in_quotes(word))};
    }
  }
  return kinds;
}

std::string plan_in_words(const plant::restore_plan& plan) {
  std::vector<std::string> left;
  left.reserve(plan.left.size());
  for (const auto& [found, kind] : plan.left) {
    left.push_back(fmt::format(
        "{} ({})", found, kind ? "needs --include " + name_of(*kind) : "no command writes it"));
  }
  const value shown = to_value(plan);
  return (plan.changes.empty() ? "nothing to write\n" : section("to write", plan.changes)) +
         section("left alone", left) + section("not checked", plan.not_checked) +
         section("warnings", std::get<value::array>(shown.find("warnings")->data));
}

exit_code run_restore(const invocation& given) {
  if (given.words.size() != 1)
    throw error{errc::invalid_value, "restore needs the name of one backup file"};
  const std::string& path = given.words.front();
  const std::set<setting_kind> also = included_kinds(given);
  const plant::backup wanted = plant::load_backup(path, plugins());
  const bool dry_run = given.has("--dry-run");
  if (!dry_run) check_permitted(given, effect::write, "restore");

  open_link loop{given};
  const device target = loop.identify();
  const plant::backup present = read_configuration(given, target);
  plant::restore_plan plan = plant::plan_restore(present, wanted, also);
  plan.during_alarm = given.has("--during-alarm");
  plan = target.run([&](session& talk) { return plant::assess(talk, plan); });
  const std::string words = plan_in_words(plan);
  if (!given.json) print_document(words);

  value::array written;
  value copy;
  if (!dry_run && !plan.changes.empty()) {
    if (given.json) report(words);
    plan.require_consent();
    confirm(given, effect::write, "this restore");
    copy = {plant::save_backup_beside(present, path).string()};
    report(fmt::format("The present settings are saved in {}.", copy));
    terminal_attendant staff{loop.clock(), !given.trace, [&loop] { loop.interrupt(); }};
    for (const std::string& name :
         target.run([&](session& talk) { return plant::restore(talk, plan, staff); }))
      written.push_back({name});
  }
  if (given.json) {
    value::record members = std::get<value::record>(to_value(plan).data);
    members.push_back({"previous", std::move(copy)});
    members.push_back({"written", {std::move(written)}});
    print(to_json(value{std::move(members)}));
  } else if (!written.empty()) {
    print(fmt::format("written and verified: {}", fmt::join(written, ", ")));
  }
  return exit_code::done;
}

}  // namespace

verb restore_verb() {
  return {"restore",
          "Gives the device the settings of a backup",
          run_restore,
          "The backup file",
          {{"--dry-run", nullptr, "Show the plan, and stop"},
           {"--during-alarm", nullptr, "Write even what could end a live gas or flame alarm"},
           {"--include", "KINDS",
            "Also write these, joined by commas: address, line, calibration, output; or all"}}};
}

}  // namespace hart::cli
