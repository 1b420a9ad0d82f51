#pragma once

#include <hart/connection/options.hpp>
#include <hart/transport/async_device.hpp>

namespace hart {

/// A `connection` on the caller's Asio executor. It works on a strand of its own, where its hooks
/// run too, so it may be called from any thread. Completion: any token, with one argument, a
/// `result`; exactly once, and never inside the call. Cancellation: a queued request is dropped
/// with `errc::cancelled`. A frame on the wire is finished, and its real outcome reported.
class async_connection {
 public:
  /// The first operation opens the link, as does the next after it was lost. While it is open the
  /// executor has work. Errors: throws `errc::invalid_link`.
  async_connection(boost::asio::any_io_executor executor, std::string_view link,
                   connection_options options);
  /// With the default options. A default argument would crash GCC 12's code beside a `co_await`.
  async_connection(boost::asio::any_io_executor executor, std::string_view link);

  async_connection(async_connection&&) noexcept = default;
  async_connection& operator=(async_connection&&) = delete;
  ~async_connection() { close(); }

  /// What this link speaks.
  [[nodiscard]] hart::protocol protocol() const noexcept;

  /// Like `connection::device`. Completes with `result<async_device>`.
  template <class Token>
  auto async_device(const device_choice& wanted, Token&& token) {
    return runner_->run(finding(wanted), std::forward<Token>(token));
  }

  /// The same for the device at the first address.
  template <class Token>
  auto async_device(Token&& token) {
    return async_device(device_choice{}, std::forward<Token>(token));
  }

  /// Like `connection::scan`. Completes with `result<std::vector<scan_result>>`.
  template <class Token>
  auto async_scan(const scan_range& range, Token&& token) {
    return runner_->run(scanning(range), std::forward<Token>(token));
  }

  /// Subscribes to bursts, beside any other work, until `on_burst` returns false, the operation is
  /// cancelled or the link is lost. Completes with `result<void>`.
  template <class Token>
  auto async_listen(burst_handler on_burst, Token&& token) {
    return runner_->run(listening(std::move(on_burst)), std::forward<Token>(token));
  }

  /// Like `connection::transact`. Completes with `result<reply>`.
  template <class Token>
  auto async_transact(unsigned unit, request sent, Token&& token) {
    return runner_->run(transacting(unit, std::move(sent)), std::forward<Token>(token));
  }

  /// Completes with `result<connection_counters>`.
  template <class Token>
  auto async_counters(Token&& token) {
    return runner_->run(counting(), std::forward<Token>(token));
  }

  /// Ends all work with `errc::closed`, or `errc::outcome_unknown` for an action that was sent.
  /// This happens on the executor, which must run for the port to be released. No new call of the
  /// trace hook begins; the audit hook may run until each operation has completed.
  void close();

 private:
  [[nodiscard]] std::function<task<hart::async_device>()> finding(device_choice wanted) const;
  [[nodiscard]] std::function<task<std::vector<scan_result>>()> scanning(scan_range range) const;
  [[nodiscard]] std::function<task<>()> listening(burst_handler on_burst) const;
  [[nodiscard]] std::function<task<reply>()> transacting(unsigned unit, request sent) const;
  [[nodiscard]] std::function<task<connection_counters>()> counting() const;

  std::shared_ptr<detail::async_runner> runner_;
  std::shared_ptr<const detail::either_link> link_;
};

}  // namespace hart
