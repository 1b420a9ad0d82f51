#pragma once

#include <hart/model/session.hpp>

// Every procedure runs under a guard, which enforces the rules of docs/safety.md. A procedure needs
// this header only to ask for test gas, or to have the guard switch something off for it.
namespace hart {

/// Something that a procedure switches on: an inhibit, a test mode, an unlock. The guard may call
/// its functions after the procedure's steps have ended, so they must not refer to the steps' own
/// variables. The guard, the session and the attendant last long enough.
struct hold {
  std::string title;  ///< For messages, as in "the inhibit". No two holds share one.
  /// Its name in `safety_state::held`; empty if a look does not show it.
  std::string name{};
  std::function<task<>()> switch_on{};
  /// Makes one prompt try, and may be called again. Empty if only the device can end the hold.
  std::function<task<>()> switch_off{};
  /// Tells whether it is on, where a look cannot.
  std::function<task<bool>()> is_on{};
  /// What follows if it stays on, as in "no alarm is raised until `call write_mode run`".
  std::string if_left{};
  duration patience = std::chrono::seconds{3};  ///< How long it may take to end.
  duration renew_every{};          ///< If not zero, `switch_on` is repeated this often.
  duration lapses_after{};         ///< If not zero, the device ends it this long after `switch_on`.
  bool confirm = true;             ///< Check by a look, or by `is_on`, that it has come on.
  bool may_end_by_itself = false;  ///< Otherwise the procedure stops if the hold disappears.
  bool trips_alarms = false;       ///< It may latch alarms, which are acknowledged afterwards.
};

/// Test gas, or a test lamp, that a procedure asks for.
struct test_gas {
  std::string instruction;  ///< As in "Apply 50 %LEL of methane."
  std::string removal = "Remove the test gas.";
  /// In the gauges' unit, if it is known. A reading that moves twice as far is a real alarm.
  float level = no_value;
  duration clears_within = std::chrono::minutes{5};  ///< An alarm that outlasts this is real.
  bool wait_for_operator = true;  ///< Otherwise the instruction is only announced.
  bool may_blind = false;         ///< Applying it may block the detector's view for a while.
};

/// Watches a device's alarms while a procedure runs. On a real alarm, a blind detector or another
/// master's test, it stops the steps as an interrupt would. When the steps end, in whatever way, it
/// waits for test gas to clear and switches every hold off, the latest first.
/// Besides its own errors, each task fails with `errc::procedure_failed` once the guard has stopped
/// the procedure.
class guard {
 public:
  virtual ~guard() = default;

  /// The device that the procedure works on.
  [[nodiscard]] virtual session& device() const noexcept = 0;

  /// Whoever stands by.
  [[nodiscard]] virtual attendant& staff() const noexcept = 0;

  /// What the latest look showed.
  [[nodiscard]] virtual const safety_state& state() const noexcept = 0;

  /// Whether a real gas or flame alarm has been seen.
  [[nodiscard]] virtual bool saw_alarm() const noexcept = 0;

  /// Whether the guard has acknowledged an alarm that the test latched.
  [[nodiscard]] virtual bool acknowledged() const noexcept = 0;

  /// Sets a sentence for the error, should the procedure fail from here on: what is half done, and
  /// what to do about it. It replaces any earlier one.
  virtual void if_it_fails(std::string sentence) = 0;

  /// Looks at the device now, and updates `state`. Errors: those of `session`.
  virtual task<> look() = 0;

  /// Switches something on, and answers for switching it off. With the title of a present hold, it
  /// takes that hold's place. An inhibit that someone else has on is left as it is, and is switched
  /// on only if it ends meanwhile.
  /// Errors: those of `switch_on`; `errc::procedure_failed` if the hold does not come on.
  virtual task<> take(hold wanted) = 0;

  /// Switches a hold off now, or waits for the device to end it. Errors: `errc::not_restored`.
  virtual task<> release(std::string title) = 0;

  /// Asks for test gas. From now until it has cleared, the alarms that it can cause are not real.
  virtual task<> ask_for(test_gas wanted) = 0;

  /// Has the test gas removed, waits for it to clear, and acknowledges what it latched.
  virtual task<> clear_test_gas() = 0;

  /// Has a physical step done. With nobody present, it only announces the step.
  task<> instruct(std::string step) const;

  /// Waits for `span`. Without one, it waits until the attendant has done as instructed, or for 5 s
  /// if nobody is present.
  task<> pause(std::optional<float_seconds> span, std::string instruction) const;
};

namespace detail {

task<> run_guarded(session& device, attendant& staff, procedure_info info,
                   std::function<task<>(guard&)> steps);

}  // namespace detail

/// Looks at the device, and runs `steps(guard&, values...)` under the guard of the procedure that
/// is running. Outside `perform`, it sets up a guard of its own. Errors: as `perform`.
template <class Outcome, class... Values>
task<Outcome> under_guard(session& device, attendant& staff, procedure_info info,
                          task<Outcome> (*steps)(guard&, Values...),
                          std::type_identity_t<Values>... values) {
  std::optional<Outcome> outcome;
  auto running = detail::run_guarded(device, staff, info, [&](guard& watching) {
    return detail::store(steps(watching, values...), outcome);
  });
  co_await running;
  co_return std::move(*outcome);
}

}  // namespace hart
