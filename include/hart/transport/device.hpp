#pragma once

#include <hart/model/session.hpp>
#include <hart/transport/detail/blocking_runner.hpp>

namespace hart {

/// An identified device, whose calls block. Copies are the same device; use them from one thread
/// at a time. Errors: those of `session`, thrown, or returned by the `try_` forms; `errc::closed`
/// once its client is gone; `errc::invalid_value` for a call made from inside another, as by a
/// hook.
class device {
 public:
  /// For the library's own use: `client::identify` makes one.
  device(std::shared_ptr<session> conversation, std::shared_ptr<detail::blocking_runner> runner)
      : runner_{std::move(runner)}, session_{std::move(conversation)} {}

  /// What was learnt when the device was identified. Sends nothing.
  [[nodiscard]] const device_identity& identity() const noexcept { return session_->identity(); }

  /// The plugin that was bound then. It lasts as long as any copy of the device.
  [[nodiscard]] const hart::plugin& plugin() const noexcept { return session_->plugin(); }

  /// Runs the task that `conversation` makes from a `session&`.
  template <std::invocable<session&> Conversation>
  auto try_run(const Conversation& conversation) const {
    return runner_->run(conversation(*session_));
  }

  /// Like `try_run`, but throws the error.
  template <std::invocable<session&> Conversation>
  auto run(const Conversation& conversation) const {
    return try_run(conversation).value();
  }

  /// Runs one typed command.
  template <command Command>
  [[nodiscard]] result<response<typename Command::reply>> try_execute(const Command& typed) const {
    return runner_->run(session_->execute(typed));
  }

  /// Like `try_execute`, but throws the error.
  template <command Command>
  response<typename Command::reply> execute(const Command& typed) const {
    return try_execute(typed).value();
  }

  /// Sends any request, and returns the reply whatever its response code.
  reply transact(request sent) const;
  /// Like `transact`, but returns the error.
  [[nodiscard]] result<reply> try_transact(request sent) const;

  /// Identity, tag and range.
  [[nodiscard]] value info() const;
  /// Like `info`, but returns the error.
  [[nodiscard]] result<value> try_info() const;

  /// The process values.
  [[nodiscard]] std::vector<reading> read() const;
  /// Like `read`, but returns the error.
  [[nodiscard]] result<std::vector<reading>> try_read() const;

  /// Health and process alarms.
  [[nodiscard]] status_report status() const;
  /// Like `status`, but returns the error.
  [[nodiscard]] result<status_report> try_status() const;

  /// The event logs, newest first.
  [[nodiscard]] std::vector<event> events() const;
  /// Like `events`, but returns the error.
  [[nodiscard]] result<std::vector<event>> try_events() const;

  /// Runs a procedure: see `hart::perform`.
  template <procedure Procedure>
  typename Procedure::outcome perform(const Procedure& steps, attendant& staff,
                                      std::optional<duration> time_limit = {}) const {
    return try_perform(steps, staff, time_limit).value();
  }

  /// Like `perform`, but returns the error.
  template <procedure Procedure>
  [[nodiscard]] result<typename Procedure::outcome> try_perform(
      const Procedure& steps, attendant& staff, std::optional<duration> time_limit = {}) const {
    return runner_->run(hart::perform(*session_, steps, staff, time_limit));
  }

 private:
  std::shared_ptr<detail::blocking_runner> runner_;
  std::shared_ptr<session> session_;
};

}  // namespace hart
