#include <hart/plant/restore.hpp>

#include "plant/differences.hpp"

namespace hart::plant {
namespace {

// "No value" cannot be written, so there the device keeps what it has.
value keeping_gaps(value wanted, const value& present) {
  if (std::holds_alternative<std::monostate>(wanted.data)) return present;
  if (auto* members = std::get_if<value::record>(&wanted.data)) {
    for (auto& [name, member] : *members) {
      if (const value* held = present.find(name)) member = keeping_gaps(std::move(member), *held);
    }
  }
  auto* items = std::get_if<value::array>(&wanted.data);
  const auto* held = std::get_if<value::array>(&present.data);
  if (items == nullptr || held == nullptr) return wanted;
  for (std::size_t at = 0; at < std::min(items->size(), held->size()); ++at) {
    (*items)[at] = keeping_gaps(std::move((*items)[at]), (*held)[at]);
  }
  return wanted;
}

std::string listed(const std::vector<std::string>& names) {
  return names.empty() ? "none" : fmt::to_string(fmt::join(names, ", "));
}

class restorer {
 public:
  restorer(session& device, const restore_plan& plan, attendant& staff)
      : device_{device}, plan_{plan}, staff_{staff} {}

  // One write can change another setting, as a unit does a range, so each is read just before its
  // turn, and again after the last write. A pass that finds nothing to write is the verification.
  task<> write_and_verify() {
    constexpr unsigned most_passes = 3;
    for (unsigned pass = 1; pass <= most_passes; ++pass) {
      unmatched_.clear();
      for (const setting& each : device_.plugin().settings)
        co_await settle(each, pass < most_passes);
      if (unmatched_.empty()) co_return;
    }
    throw error{
        errc::procedure_failed,
        fmt::format("the device did not keep what was written (shown as present -> wanted): {}",
                    fmt::join(unmatched_, "; "))};
  }

  [[nodiscard]] error with_account(const error& cause) const {
    std::vector<std::string> unwritten;
    for (const difference& change : plan_.changes) {
      const bool counted = change.setting == writing_ || has(written, change.setting) ||
                           has(unwritten, change.setting);
      if (!counted) unwritten.push_back(change.setting);
    }
    const bool changed = !written.empty() || !writing_.empty();
    const std::string message = fmt::format(
        "the restore stopped: {}. Written: {}.{} Not written: {}. Run it again to finish", cause,
        listed(written), writing_.empty() ? "" : fmt::format(" Perhaps in part: {}.", writing_),
        listed(unwritten));
    if (const auto code = cause.response_code()) return error::refusal(*code, message);
    // Bad input promises that nothing was changed.
    const bool broken_promise =
        cause.kind() == error_kind::bad_input && changed && cause.code() != errc::read_only;
    return error{broken_promise ? errc::procedure_failed : cause.code(), message};
  }

  std::vector<std::string> written;

 private:
  static bool has(const std::vector<std::string>& names, const std::string& name) {
    return std::ranges::find(names, name) != names.end();
  }

  task<> settle(const setting& each, bool may_write) {
    const value* stored = detail::find_setting(plan_.wanted, each.name);
    if (stored == nullptr) co_return;
    staff_.report({fmt::format("Reading {}", each.name), {}, true});
    const value present = co_await each.read(device_);
    const value wanted = keeping_gaps(*stored, present);
    const std::vector<difference> found = detail::differences_in(each.name, present, wanted);
    unmatched_.insert(unmatched_.end(), found.begin(), found.end());
    if (found.empty() || !may_write) co_return;
    staff_.report({fmt::format("Writing {}", each.name)});
    co_await throw_if_interrupted();
    writing_ = each.name;
    co_await each.write(device_, present, wanted);
    writing_.clear();
    if (!has(written, each.name)) written.push_back(each.name);
  }

  session& device_;
  const restore_plan& plan_;
  attendant& staff_;
  std::string writing_;
  std::vector<difference> unmatched_;
};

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

setting_kind kind_of_change(const setting& each, const value& present, const value& wanted) {
  return each.moves_output && each.moves_output(present, wanted) ? setting_kind::output : each.kind;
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

}  // namespace

restore_plan plan_restore(const backup& present, const backup& wanted,
                          const std::set<setting_kind>& also) {
  restore_plan plan{.not_checked = compare(wanted, present).not_checked,
                    .wanted = {wanted.plugin, wanted.identity}};
  std::vector<named_value> needed;
  for (const setting& each : present.plugin->settings) {
    const value* held = detail::find_setting(present, each.name);
    const value* stored = detail::find_setting(wanted, each.name);
    if (each.kind == setting_kind::must_match) check_it_matches(each, held, stored);
    if (held == nullptr || stored == nullptr) continue;

    const value target = keeping_gaps(*stored, *held);
    const std::vector<difference> found = detail::differences_in(each.name, *held, target);
    const setting_kind kind = kind_of_change(each, *held, target);
    if (!each.write || (kind != setting_kind::ordinary && !also.contains(kind))) {
      for (const difference& one : found)
        plan.left.push_back({one, each.write ? std::optional{kind} : std::nullopt});
      continue;
    }
    if (!found.empty()) check_it_fits(each, *held, target, present.identity.hart_revision);
    plan.changes.insert(plan.changes.end(), found.begin(), found.end());
    plan.wanted.settings.push_back({each.name, *stored});
    if (each.needs && !found.empty()) needed.push_back(*each.needs);
  }
  for (const named_value& each : needed) plan_precondition(plan, present, each);
  return plan;
}

task<std::vector<std::string>> restore(session& device, restore_plan plan, attendant& staff) {
  if (device.identity().device_type != plan.wanted.identity.device_type ||
      device.plugin().model.name != plan.wanted.plugin->model.name) {
    throw error{errc::wrong_device, "the plan is for another type of device"};
  }
  restorer steps{device, plan, staff};
  if (plan.changes.empty()) co_return steps.written;
  task<> work = steps.write_and_verify();
  if (const auto& wrap = device.plugin().while_writable)
    work = wrap(device, staff, value{plan.wanted.settings}, std::move(work));
  const result<void> outcome = co_await attempt(std::move(work));
  if (outcome.has_error()) throw steps.with_account(outcome.error());
  co_return steps.written;
}

}  // namespace hart::plant
