#pragma once

#include <hart/model/attendant.hpp>
#include <hart/model/command.hpp>

namespace hart {

class session;

/// What is known of a procedure besides its fields. Everything that it views is static.
struct procedure_info {
  std::string_view name;  ///< As in `hartctl run`.
  std::string_view summary;
  duration time_limit{};                ///< The default. Cleaning up may take longer.
  const device_model* model = nullptr;  ///< Null if it suits any device that has its commands.
  /// False if it neither holds an output nor changes the measurement, and so may run in an alarm.
  bool affects_process = true;
  /// The names of the blinding conditions that it cures or checks for, and so may start with.
  std::span<const std::string_view> cures{};
};

/// Several commands and physical steps with one purpose, described as a command is:
///
///     struct flush {
///       static constexpr procedure_info info{"flush", "Flushes the cell", 5min, &model};
///       float_seconds span{};
///       void describe(fields& field) { field("span", span, {.min = 1}); }
///       using outcome = no_fields;
///       task<outcome> run(session& device, attendant& staff) const;
///     };
///
/// One without values leaves `describe` out. To tell the user what the values will bring about, add
/// `std::string consequence() const`. See `<hart/model/guard.hpp>` for writing `run`.
template <class T>
concept procedure =
    described<typename T::outcome> && std::is_same_v<decltype(T::info), const procedure_info> &&
    requires(const T& steps, session& device, attendant& staff) {
      { steps.run(device, staff) } -> std::same_as<task<typename T::outcome>>;
    };

namespace detail {

task<> supervise(session& device, attendant& staff, procedure_info info,
                 std::optional<duration> limit, task<> work);

}  // namespace detail

/// Checks the values of a procedure and runs it under a `guard`. Whatever it switches on is
/// switched off on every way out, so an interrupt or the time limit can take a while to end it.
/// Errors: those of `encode` and `errc::wrong_device`, with nothing sent; those of `session`;
/// `errc::procedure_failed`, as when time is up or a real alarm is on; `errc::not_restored` if
/// something may still be on. The message says what was sent.
template <procedure Procedure>
task<typename Procedure::outcome> perform(session& device, Procedure steps, attendant& staff,
                                          std::optional<duration> time_limit = {}) {
  if constexpr (described<Procedure>) encode(steps);
  std::optional<typename Procedure::outcome> outcome;
  co_await detail::supervise(device, staff, Procedure::info, time_limit,
                             detail::store(steps.run(device, staff), outcome));
  co_return std::move(*outcome);
}

/// A procedure with its values, checked and ready to run.
struct prepared_procedure {
  /// Runs it, and gives its outcome as a record.
  /// Errors: as `perform`, whose time limit is the last argument.
  std::function<task<value>(session&, attendant&, std::optional<duration>)> run;
  value values{value::record{}};         ///< To show before asking for confirmation.
  hart::effect effect = effect::action;  ///< The worst of what it sends.
  /// The outcome as a document, where that suits people better than a list of fields.
  std::function<std::string(const value&)> as_text{};
  /// What these values will bring about, in sentences; empty if the summary says it all.
  std::string consequence{};
};

/// A procedure without its type: what a plugin lists, and `hartctl` runs.
struct any_procedure {
  /// The procedure, ready for a plugin's list.
  template <procedure Procedure>
  static any_procedure of();

  procedure_info info;
  std::vector<field_info> fields{};

  /// Reads and checks the values that someone typed. Sends nothing.
  /// Errors: throws as `parse`.
  std::function<prepared_procedure(const arguments&)> prepare{};
};

namespace detail {

/// A procedure with its values, as the one coroutine behind `prepared_procedure::run` sees it.
class any_steps {
 public:
  virtual ~any_steps() = default;

  /// Once the task has ended, `shown` takes its outcome.
  [[nodiscard]] virtual untyped_task run(session& device, attendant& staff) const = 0;
  [[nodiscard]] virtual value shown(const void* outcome) const = 0;
};

template <procedure Procedure>
struct typed_steps final : any_steps {
  explicit typed_steps(const Procedure& typed) : steps(typed) {}

  [[nodiscard]] untyped_task run(session& device, attendant& staff) const override {
    return steps.run(device, staff);
  }
  [[nodiscard]] value shown(const void* outcome) const override {
    return to_value(*static_cast<const typename Procedure::outcome*>(outcome));
  }

  Procedure steps;
};

prepared_procedure ready_to_run(const procedure_info& info, std::unique_ptr<any_steps> steps);

any_procedure list_entry(const procedure_info& info, message_maker with_values,
                         prepared_procedure (*prepare_typed)(const arguments&));

}  // namespace detail

/// Makes a typed procedure ready to run without its type. Errors: throws as `encode`.
template <procedure Procedure>
prepared_procedure prepare(const Procedure& steps) {
  prepared_procedure ready = detail::ready_to_run(
      Procedure::info,
      std::unique_ptr<detail::any_steps>{new detail::typed_steps<Procedure>{steps}});
  if constexpr (described<Procedure>) {
    encode(steps);
    ready.values = to_value(steps);
  }
  if constexpr (detail::has_consequence<Procedure>) ready.consequence = steps.consequence();
  return ready;
}

template <procedure Procedure>
any_procedure any_procedure::of() {
  using values = std::conditional_t<described<Procedure>, Procedure, no_fields>;
  return detail::list_entry(Procedure::info, &detail::with_default<values>,
                            [](const arguments& typed) {
                              [[maybe_unused]] const auto parsed = parse<values>(typed);
                              if constexpr (described<Procedure>) {
                                return hart::prepare(parsed);
                              } else {
                                return hart::prepare(Procedure{});
                              }
                            });
}

}  // namespace hart
