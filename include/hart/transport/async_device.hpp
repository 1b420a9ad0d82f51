#pragma once

#include <hart/model/session.hpp>
#include <hart/transport/detail/async_runner.hpp>

namespace hart {

/// An identified device, whose operations complete and cancel as those of its `master`. Copies are
/// the same device, and may be used from any thread. Errors: those of `session`.
class async_device {
 public:
  /// For the library's own use: `master::async_identify` makes one.
  async_device(std::shared_ptr<session> conversation, std::shared_ptr<detail::async_runner> runner)
      : runner_{std::move(runner)}, session_{std::move(conversation)} {}

  /// What was learnt when the device was identified. Sends nothing. Do not read its `address`
  /// during an operation that gives a Modbus unit another.
  [[nodiscard]] const device_identity& identity() const noexcept { return session_->identity(); }

  /// The plugin that was bound then. It lasts as long as any copy of the device.
  [[nodiscard]] const hart::plugin& plugin() const noexcept { return session_->plugin(); }

  /// Runs the task that `conversation` makes from a `session&`, and completes with its result.
  template <std::invocable<session&> Conversation, class Token>
  auto async_run(Conversation conversation, Token&& token) const {
    std::function make = [conversation = std::move(conversation), device = session_] {
      return conversation(*device);
    };
    return runner_->run(std::move(make), std::forward<Token>(token));
  }

  /// Completes with `result<response<Command::reply>>`.
  template <command Command, class Token>
  auto async_execute(const Command& typed, Token&& token) const {
    return async_run([typed](session& device) { return device.execute(typed); },
                     std::forward<Token>(token));
  }

  /// Completes with `result<reply>`, whatever the response code.
  template <class Token>
  auto async_transact(request sent, Token&& token) const {
    return async_run([sent = std::move(sent)](session& device) { return device.transact(sent); },
                     std::forward<Token>(token));
  }

  /// Completes with `result<value>`: identity, tag and range.
  template <class Token>
  auto async_info(Token&& token) const {
    return async_run(plugin().info, std::forward<Token>(token));
  }

  /// Completes with `result<std::vector<reading>>`.
  template <class Token>
  auto async_read(Token&& token) const {
    return async_run(std::mem_fn(&session::readings), std::forward<Token>(token));
  }

  /// Completes with `result<status_report>`.
  template <class Token>
  auto async_status(Token&& token) const {
    return async_run(plugin().status, std::forward<Token>(token));
  }

  /// Completes with `result<std::vector<event>>`.
  template <class Token>
  auto async_events(Token&& token) const {
    return async_run(std::mem_fn(&session::events), std::forward<Token>(token));
  }

  /// Completes with `result<Procedure::outcome>`: see `hart::perform`. `staff` must last until
  /// then.
  template <procedure Procedure, class Token>
  auto async_perform(const Procedure& steps, attendant& staff, std::optional<duration> time_limit,
                     Token&& token) const {
    return async_run([steps, &staff, time_limit](
                         session& device) { return perform(device, steps, staff, time_limit); },
                     std::forward<Token>(token));
  }

 private:
  std::shared_ptr<detail::async_runner> runner_;
  std::shared_ptr<session> session_;
};

}  // namespace hart
