#include "plant/restore_plan.hpp"

#include "model/guard/lookout.hpp"
#include "model/guard/safety.hpp"
#include "plant/differences.hpp"

namespace hart::plant {
namespace {

void check_it_matches(const setting& each, const value* present, const value* wanted) {
  if (present == nullptr || wanted == nullptr) {
    throw error{
        errc::wrong_device,
        fmt::format("{} must be the same in the backup and the device, but is not known for both",
                    each.name)};
  }
  const auto found = detail::differences_in(each.name, *wanted, *present);
  if (found.empty()) return;
  throw error{errc::wrong_device,
              fmt::format("the backup does not suit this device (shown as backup -> device): {}",
                          fmt::join(found, "; "))};
}

setting_kind kind_of_change(const setting& each, const value& present, const value& wanted,
                            const value& all_present) {
  const bool moves = each.moves_output && each.moves_output(present, wanted);
  const bool feeds = each.feeds_controller && each.feeds_controller(all_present) &&
                     !detail::differences_in(each.name, present, wanted).empty();
  return moves || feeds ? setting_kind::output : each.kind;
}

void check_it_fits(const setting& each, const value& present, const value& wanted,
                   unsigned revision) {
  try {
    if (each.check) each.check(present, wanted, revision);
  } catch (const error& fault) {
    throw error{fault.code(),
                fmt::format("the backup's {} cannot be written: {}", each.name, fault)};
  }
}

void leave_alone(restore_plan& plan, const setting& each, setting_kind kind,
                 const std::vector<difference>& found) {
  for (const difference& one : found) {
    plan.left.push_back({one, each.write ? std::optional{kind} : std::nullopt});
  }
}

void add_consequence(restore_plan& plan, const setting& changed, const value& wanted) {
  std::string follows = changed.consequence ? changed.consequence(wanted) : "";
  if (!follows.empty()) plan.warnings.push_back(std::move(follows));
}

// To restore that setting as well would undo the write that needs it.
void plan_precondition(restore_plan& plan, const backup& present, const named_value& needed) {
  const value* held = detail::find_setting(present, needed.name);
  if (held == nullptr) return;
  const auto found = detail::differences_in(needed.name, *held, needed.value);
  if (found.empty()) return;
  std::erase_if(plan.changes, [&](const difference& each) { return each.setting == needed.name; });
  std::erase_if(plan.left,
                [&](const left_alone& each) { return each.found.setting == needed.name; });
  std::erase_if(plan.wanted.settings, [&](const auto& each) { return each.name == needed.name; });
  plan.changes.insert(plan.changes.begin(), found.begin(), found.end());
}

// A code or a delay means the same in any unit.
bool is_amount(const value& stored) {
  return stored.unit != "s" && !std::holds_alternative<std::int64_t>(stored.data) &&
         !std::holds_alternative<std::string>(stored.data) &&
         !std::holds_alternative<bool>(stored.data);
}

// A number that is not stated would stay as it is, and so take on another meaning.
void check_it_moves_with(const std::string& path, const std::string& name, restore_plan& plan,
                         const backup& present, const backup& wanted) {
  const value* held = detail::find_setting(present, name);
  if (held == nullptr) return;
  const auto is_left = [&plan](const auto& matches) {
    return std::ranges::find_if(plan.left, matches, &left_alone::found);
  };
  const auto is_base = [&path](const difference& each) { return detail::path_of(each) == path; };
  const auto is_own = [&name](const difference& each) { return each.setting == name; };
  const auto refuse = [&](const std::string& cure) {
    throw error{errc::invalid_value,
                fmt::format("{} and {} must change together or not at all: {}", path, name, cure)};
  };
  const auto cure_for = [](const left_alone& left) {
    return left.kind ? fmt::format("{} needs --include {}", left.found.setting, *left.kind)
                     : fmt::format("no command writes {}", left.found.setting);
  };

  if (std::ranges::any_of(plan.changes, is_base)) {
    // A setting that states its own unit can be left, and so can numbers that are right already.
    const auto is_wrong_amount = [&](const difference& each) {
      return is_own(each) && is_amount(each.new_value) && held->find("unit") == nullptr;
    };
    if (const auto left = is_left(is_wrong_amount); left != plan.left.end())
      refuse(cure_for(*left));
    if (is_left(is_own) != plan.left.end()) {
      plan.warnings.push_back(fmt::format(
          "{} is left alone while {} changes, so check its numbers afterwards.", name, path));
    }
    const value* stored = detail::find_setting(wanted, name);
    if (stored == nullptr ||
        std::ranges::any_of(
            detail::differences_in(name, *stored, detail::keeping_gaps(*stored, *held)), is_amount,
            &difference::new_value)) {
      refuse(fmt::format("give every value of {}", name));
    }
  } else if (const auto left = is_left(is_base); left != plan.left.end()) {
    if (std::ranges::any_of(plan.changes, is_own)) refuse(cure_for(*left));
  }
}

}  // namespace

const std::string* detail::key_to(const setting& locked) {
  const bool has_key =
      locked.needs && std::holds_alternative<std::monostate>(locked.needs->value.data);
  return has_key ? &locked.needs->name : nullptr;
}

std::vector<std::string> detail::changes_that_touch_alarms(const restore_plan& plan) {
  std::vector<std::string> names;
  for (const setting& each : plan.wanted.plugin->settings) {
    if (!each.harmless_in_alarm &&
        std::ranges::count(plan.changes, each.name, &difference::setting) != 0) {
      names.push_back(each.name);
    }
  }
  return names;
}

restore_plan plan_restore(const backup& present, const backup& wanted,
                          const std::set<setting_kind>& also) {
  restore_plan plan{.not_checked = compare(wanted, present).not_checked,
                    .wanted = {wanted.plugin, wanted.identity},
                    .included = also};
  const value all_present{present.settings};
  std::vector<named_value> needed;
  for (const setting& each : present.plugin->settings) {
    const value* held = detail::find_setting(present, each.name);
    const value* stored = detail::find_setting(wanted, each.name);
    if (each.kind == setting_kind::must_match) check_it_matches(each, held, stored);
    if (held == nullptr || stored == nullptr) continue;

    const value target = detail::keeping_gaps(*stored, *held);
    const std::vector<difference> found = detail::differences_in(each.name, *held, target);
    const setting_kind kind = kind_of_change(each, *held, target, all_present);
    if (!each.write || (kind != setting_kind::ordinary && !also.contains(kind))) {
      leave_alone(plan, each, kind, found);
      continue;
    }
    plan.wanted.settings.push_back({each.name, *stored});
    if (found.empty()) continue;
    check_it_fits(each, *held, target, present.identity.hart_revision);
    plan.changes.insert(plan.changes.end(), found.begin(), found.end());
    if (each.needs && detail::key_to(each) == nullptr) needed.push_back(*each.needs);
    add_consequence(plan, each, target);
  }
  for (const named_value& each : needed) plan_precondition(plan, present, each);
  for (const setting& each : present.plugin->settings) {
    for (const std::string& path : each.depends_on) {
      check_it_moves_with(path, each.name, plan, present, wanted);
    }
  }
  return plan;
}

task<restore_plan> assess(session& device, restore_plan plan) {
  if (plan.changes.empty()) co_return plan;
  const safety_state seen = co_await device.safety();
  std::ranges::move(seen.warnings(), std::back_inserter(plan.warnings));
  const std::vector<std::string> vital = detail::changes_that_touch_alarms(plan);
  if (vital.empty()) co_return plan;

  std::string why = hart::detail::why_not_seeing(seen, {});
  const auto test = std::ranges::find(seen.held, true, &held_output::is_test);
  if (test != seen.held.end() && seen.is_detector)
    why = fmt::format("another test is running: {}.", test->description);
  if (const auto alarms = hart::detail::hazards_in(seen); !alarms.empty()) {
    why = fmt::format("a flame or gas alarm is on ({}).", hart::detail::in_words(alarms.front()));
  }
  if (!why.empty()) {
    plan.objection = fmt::format("a change of {} could end an alarm or reload its relay, and {}",
                                 fmt::join(vital, ", "), why);
  }
  co_return plan;
}

void restore_plan::require_consent() const {
  if (objection.empty() || during_alarm) return;
  throw error{errc::procedure_failed,
              fmt::format("{} Nothing was changed. {}", objection, detail::during_alarm_advice)};
}

}  // namespace hart::plant
