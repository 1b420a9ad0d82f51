#pragma once

#include <hart/model/guard.hpp>

#include "model/guard/lookout.hpp"

#include <list>
#include <set>

namespace hart::detail {

/// The guard's hands: what a procedure has switched on, and how that is kept on and undone.
class hold_stack {
 public:
  struct entry {
    hold wanted;
    time_point switched_on{};
    time_point settled{};    ///< A look that began before this may not show the last `switch_on`.
    bool may_be_on = false;  ///< By our doing.
    bool borrowed = false;   ///< Someone else has it on.
    bool seen = false;       ///< A look has shown it.
    bool ending = false;
    std::string trouble{};  ///< Why it could not be switched off.
  };

  hold_stack(session& device, attendant& staff, lookout& eyes)
      : device_{device}, staff_{staff}, eyes_{eyes} {}

  /// See `guard::take`.
  task<> take(hold wanted);

  /// Tries for as long as `patience` says, and at least twice. Never fails: what is still on
  /// afterwards has `may_be_on`. `is_urgent` is asked after each try, and if it holds, the operator
  /// is told at once what is still on.
  task<> release(entry& held, duration patience, std::function<bool()> is_urgent);

  /// Repeats the holds that are due for it, and takes over a borrowed one that has ended.
  task<> renew();

  /// When `renew` next has work.
  [[nodiscard]] time_point renewal_due() const;

  /// Notes a change by steps that may know nothing of the guard. If they have taken no hold, an
  /// output that the device then shows as held is theirs, and not another master's.
  void note_bare_change();

  /// Takes in the latest look. Gives the title of a hold that has vanished and should not have.
  std::string follow_look();

  /// The outputs in the latest look that someone else holds.
  [[nodiscard]] std::vector<held_output> held_by_others() const;

  /// What may still be on, and until when; empty if nothing.
  [[nodiscard]] std::string left_on() const;

  /// What the latest look shows of the outputs that steps have held by a bare change.
  [[nodiscard]] std::vector<held_output> held_barely() const;

  /// The hold with this title, or null.
  [[nodiscard]] entry* find(std::string_view title);

  std::list<entry> entries;  ///< In the order of taking.

 private:
  void follow_bare_changes();
  task<> switch_on(entry& held);
  task<bool> is_on(const entry& held);
  task<bool> comes_on(const entry& held);
  task<> try_to_release(entry& held);

  session& device_;
  attendant& staff_;
  lookout& eyes_;

  std::set<std::string> bare_;          // Names of outputs.
  std::set<std::string> held_earlier_;  // At the look before the last bare change.
  unsigned looks_to_claim_ = 0;
};

/// Whether a hold can be told to be on. One that cannot, such as an unlock, holds no output.
inline bool is_visible(const hold& wanted) { return !wanted.name.empty() || wanted.is_on; }

}  // namespace hart::detail
