#include <hart/commands/response_codes.hpp>

#include "model/guard/overseer.hpp"
#include "plant/differences.hpp"
#include "plant/restore_plan.hpp"

namespace hart::plant {
namespace {

std::string listed(const std::vector<std::string>& names) {
  return names.empty() ? "none" : fmt::to_string(fmt::join(names, ", "));
}

class restorer {
 public:
  restorer(session& device, const restore_plan& plan, attendant& staff)
      : device_{device},
        plan_{plan},
        staff_{staff},
        guard_{device, staff, {.name = "the change", .affects_process = false}} {}

  task<std::vector<std::string>> run() {
    const result<void> outcome = co_await attempt(guard_.run(open_and_write()));
    if (outcome.has_error()) throw with_account(outcome.error());
    co_return written_;
  }

 private:
  static bool has(const std::vector<std::string>& names, const std::string& name) {
    return std::ranges::find(names, name) != names.end();
  }

  task<> open_and_write() {
    // Before anything is written, so that a refusal leaves the device as it was.
    guard_.be_strict(!plan_.during_alarm && !detail::changes_that_touch_alarms(plan_).empty());
    co_await guard_.look();
    guard_.be_strict(false);
    task<> work = write_and_verify();
    if (const auto& wrap = device_.plugin().while_writable)
      work = wrap(device_, staff_, value{plan_.wanted.settings}, std::move(work));
    co_await work;
  }

  // One write can change another setting, as a unit does a range, so each is read just before its
  // turn, and again after the last write. A pass that finds nothing to write is the verification.
  task<> write_and_verify() {
    constexpr unsigned most_passes = 3;
    for (unsigned pass = 1; pass <= most_passes; ++pass) {
      unmatched_.clear();
      for (const setting& each : device_.plugin().settings) {
        // One interrupt does not part a unit from the numbers that are in it.
        task<> step = settle_with_key(each, pass < most_passes);
        if (!owed_.empty()) step = ignoring_interrupts(std::move(step), 1);
        co_await step;
        std::erase(owed_, each.name);
      }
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
      const bool counted = change.setting == writing_ || has(written_, change.setting) ||
                           has(unwritten, change.setting);
      if (!counted) unwritten.push_back(change.setting);
    }
    const bool changed = !written_.empty() || !writing_.empty();
    const bool needs_consent = guard_.has_stopped() && !plan_.during_alarm &&
                               cause.code() == errc::procedure_failed &&
                               (!unwritten.empty() || !writing_.empty());
    const std::string message = fmt::format(
        "the restore stopped: {}. Written: {}.{} Not written: {}.{} {}", cause, listed(written_),
        writing_.empty() ? "" : fmt::format(" Perhaps in part: {}.", writing_), listed(unwritten),
        owed_.empty() ? "" : fmt::format(" These may now be in the wrong unit: {}.", listed(owed_)),
        needs_consent ? detail::during_alarm_advice : advice_);
    if (const auto code = cause.response_code()) return error::refusal(*code, message);
    // Bad input promises that nothing was changed.
    const bool broken_promise =
        cause.kind() == error_kind::bad_input && changed && cause.code() != errc::read_only;
    return error{broken_promise ? errc::procedure_failed : cause.code(), message};
  }

  // The plan was made earlier, and the controller may have been put in automatic since.
  task<> require_controller_unaffected(const setting& each) {
    if (!each.feeds_controller || plan_.included.contains(setting_kind::output)) co_return;
    co_await guard_.look();
    if (!guard_.state().controller_in_automatic) co_return;
    throw error{
        errc::procedure_failed,
        fmt::format("the controller is in automatic, so {} needs --include output", each.name)};
  }

  void note_dependants(const std::vector<difference>& found) {
    for (const setting& each : device_.plugin().settings) {
      const auto is_changed = [&](const std::string& path) {
        return std::ranges::count(found, path, detail::path_of) != 0;
      };
      if (std::ranges::any_of(each.depends_on, is_changed) && !has(owed_, each.name)) {
        owed_.push_back(each.name);
      }
    }
  }

  // If the device restricts a write, the setting that may lift that takes its turn early. It is
  // never changed unless the plan says so.
  task<> settle_with_key(const setting& each, bool may_write) {
    const result<void> settled = co_await attempt(settle(each, may_write));
    const std::string* key = detail::key_to(each);
    const bool restricted = settled.error().response_code() == response_code::access_restricted;
    if (key == nullptr || !restricted) co_return settled.value();
    writing_.clear();
    if (has(written_, *key) || std::ranges::count(plan_.changes, *key, &difference::setting) == 0) {
      advice_ = fmt::format(
          "The device may take {} once {} has its other value: ask for that too, with --include "
          "output",
          each.name, *key);
      settled.value();
    }
    co_await settle(*std::ranges::find(device_.plugin().settings, *key, &setting::name), true);
    co_await settle(each, true);
  }

  task<> settle(const setting& each, bool may_write) {
    const value* stored = detail::find_setting(plan_.wanted, each.name);
    if (stored == nullptr) co_return;
    staff_.report({fmt::format("Reading {}", each.name), {}, true});
    const value present = co_await each.read(device_);
    const value wanted = detail::keeping_gaps(*stored, present);
    const std::vector<difference> found = detail::differences_in(each.name, present, wanted);
    unmatched_.insert(unmatched_.end(), found.begin(), found.end());
    if (found.empty() || !may_write) co_return;
    co_await require_controller_unaffected(each);
    guard_.be_strict(!plan_.during_alarm && !each.harmless_in_alarm);
    co_await guard_.clear_to_act();
    staff_.report({fmt::format("Writing {}", each.name)});
    co_await throw_if_interrupted();
    writing_ = each.name;
    note_dependants(found);
    task<> writing = each.write(device_, present, wanted);
    if (!owed_.empty()) writing = ignoring_interrupts(std::move(writing), 1);
    co_await writing;
    guard_.be_strict(false);
    writing_.clear();
    if (!has(written_, each.name)) written_.push_back(each.name);
  }

  session& device_;
  const restore_plan& plan_;
  attendant& staff_;
  hart::detail::overseer guard_;
  std::vector<std::string> written_;
  std::string writing_;
  std::string advice_ = "Run it again to finish";
  std::vector<std::string> owed_;  // Settings whose unit has changed, and whose turn is to come.
  std::vector<difference> unmatched_;
};

}  // namespace

task<std::vector<std::string>> restore(session& device, restore_plan plan, attendant& staff) {
  if (device.identity().device_type != plan.wanted.identity.device_type ||
      device.plugin().model.name != plan.wanted.plugin->model.name) {
    throw error{errc::wrong_device, "the plan is for another type of device"};
  }
  if (plan.changes.empty()) co_return std::vector<std::string>{};
  restorer steps{device, plan, staff};
  co_return co_await steps.run();
}

}  // namespace hart::plant
