#include "hazards/job.hpp"

#include <hart/plant/restore.hpp>

namespace hart::hazards {
namespace {

task<findings> run_procedure(prepared_procedure ready, session& device, attendant& staff) {
  co_await ready.run(device, staff, std::nullopt);
  co_return findings{};
}

// Someone who stands by is shown the plan's consequences first, as by hartctl.
task<findings> run_restore(plant::restore_plan plan, session& device, attendant& staff) {
  if (staff.present()) {
    plan = co_await plant::assess(device, plan);
    for (const std::string& each : plan.warnings) staff.report({each});
    plan.require_consent();
    auto asking = staff.perform("Confirm the plan.");
    co_await asking;
  }
  findings done;
  done.written = co_await plant::restore(device, plan, staff);
  co_return done;
}

task<findings> run_report(session& device, attendant& /*staff*/) {
  const observation seen = co_await device.observe();
  findings done;
  done.report = seen.status;
  co_return done;
}

job procedure_job(const any_procedure& listed, const scene& setting, std::string name) {
  const work steps =
      [ready = setting.prepare ? setting.prepare() : listed.prepare({setting.words})](
          session& device, attendant& staff) { return run_procedure(ready, device, staff); };
  return {.name = std::move(name),
          .prepare = [steps](const backups&) -> const work& { return steps; },
          .setting = setting,
          .stops_for_alarms = listed.info.affects_process};
}

job restore_job(std::string name, const std::set<setting_kind>& also, bool during_alarm) {
  const auto prepare = [also, during_alarm](const backups& taken) -> work {
    plant::restore_plan plan = plant::plan_restore(taken.present, taken.other, also);
    plan.during_alarm = during_alarm;
    return [plan](session& device, attendant& staff) { return run_restore(plan, device, staff); };
  };
  return {.name = std::move(name),
          .prepare = prepare,
          .has_consent = during_alarm,
          .may_move_outputs = also.contains(setting_kind::output),
          .changes_settings = true};
}

}  // namespace

std::vector<job> jobs_for(const stage& where) {
  std::vector<job> all;
  for (const any_procedure& each : where.plugin().procedures) {
    if (std::ranges::count(where.scenes, each.info.name, &scene::procedure) != 0) continue;
    throw error{errc::unknown_name,
                fmt::format("the stage {} has no scene for {}", where.name, each.info.name)};
  }
  std::map<std::string, unsigned> scenes_so_far;
  for (const scene& each : where.scenes) {
    const unsigned number = ++scenes_so_far[each.procedure];
    all.push_back(
        procedure_job(where.plugin().procedure_named(each.procedure), each,
                      number == 1 ? each.procedure : fmt::format("{}.{}", each.procedure, number)));
  }
  all.push_back(restore_job("restore", {}, false));
  all.push_back(restore_job("restore.outputs", {setting_kind::output}, false));
  all.push_back(restore_job("restore.during-alarm", {}, true));
  all.push_back({"status", [](const backups&) -> work { return run_report; }});
  return all;
}

}  // namespace hart::hazards
