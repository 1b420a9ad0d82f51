#pragma once

#include <hart/plant/restore.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {

inline const std::set<setting_kind> every_kind{setting_kind::address, setting_kind::line,
                                               setting_kind::calibration, setting_kind::output};

/// A backup as it comes out of its file.
template <class Rig>
plant::backup backup_of(Rig& bench) {
  return plant::parse_backup(
      to_json(bench.target.run([](session& device) { return plant::take_backup(device); })),
      all_plugins());
}

/// Errors: those of planning and restoring alike.
template <class Rig>
result<std::vector<std::string>> restore_to(Rig& bench, const plant::backup& wanted,
                                            const std::set<setting_kind>& also = every_kind) try {
  const auto plan = plant::plan_restore(backup_of(bench), wanted, also);
  return bench.target.try_run(
      [&](session& device) { return plant::restore(device, plan, bench.staff); });
} catch (const error& failure) {
  return failure;
}

/// The differences from `wanted`, a line each.
template <class Rig>
std::string differences_from(Rig& bench, const plant::backup& wanted) {
  return fmt::to_string(fmt::join(plant::compare(backup_of(bench), wanted).differences, "\n"));
}

/// Checks that `change(rig)` alters every setting that can be written, and that a backup of the
/// result restores to a fresh instrument: at once, and after losing every reply to each
/// request that is part of a write. Failing before a write leaves what failing after the last does.
/// `set_up(rig)` prepares each fresh one, and
/// `check(rig)` sees it after each restore, finished or not.
template <class Instrument, class Change>
void check_restores(
    Change change, const std::function<void(rig<Instrument>&)>& set_up = [](auto&) {},
    const std::function<void(rig<Instrument>&)>& check = [](auto&) {}) {
  rig<Instrument> original;
  const plant::backup factory = backup_of(original);
  change(original);
  const plant::backup wanted = backup_of(original);
  const auto changes = plant::compare(factory, wanted).differences;
  for (const setting& each : wanted.plugin->settings) {
    EXPECT_TRUE(!each.write ||
                std::ranges::count(changes, each.name, &plant::difference::setting) > 0)
        << each.name << " was not changed";
  }

  // Gives the numbers of the first request, and of those that were part of a write.
  const auto trial = [&](const std::optional<sim::fault>& fault) {
    SCOPED_TRACE(fault ? to_string(*fault) : "undisturbed");
    rig<Instrument> spare;
    set_up(spare);
    const auto plan = plant::plan_restore(backup_of(spare), wanted, every_kind);
    unsigned requests = 0;
    std::vector<unsigned> steps{0};
    bool writing = false;
    spare.staff.on_report = [&](const std::string& step) { writing = step.starts_with("Writing"); };
    spare.on_request([&] {
      if (writing) steps.push_back(requests);
      ++requests;
    });
    if (fault) spare.wire.inject(*fault);
    const auto outcome = spare.target.try_run(
        [&](session& device) { return plant::restore(device, plan, spare.staff); });
    spare.wire.watch({});
    check(spare);
    if (outcome.has_error()) {
      EXPECT_TRUE(fault && is_error(outcome.error(), outcome.error().code(), "Not written"))
          << outcome.error().what();
      // An action is tried once, so some of the fault may be left.
      for (int left = 0; left < 3 && !spare.target.try_run(spare.target.plugin().read); ++left) {
      }
      EXPECT_STREQ(restore_to(spare, wanted).error().what(), "");
      check(spare);
    }
    EXPECT_EQ(differences_from(spare, wanted), "");
    return steps;
  };
  for (const unsigned step : trial(std::nullopt)) {
    if (!testing::Test::HasFailure()) trial(sim::fault{sim::fault_kind::lost_reply, 4, step});
  }
}

/// Changes what every instrument from HART 6 on has.
inline void change_universal_settings(const device& target) {
  target.execute(write_tag{"XD-7", "PUMP ROOM", std::chrono::year{2030} / 1 / 2});
  target.execute(write_long_tag{"Pump room"});
  target.execute(write_message{"CHANGED"});
  target.execute(write_assembly_number{9});
  target.execute(write_polling_address{5, false});
}

}  // namespace hart::test
