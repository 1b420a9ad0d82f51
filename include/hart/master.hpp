#pragma once

#include <hart/commands/universal.hpp>
#include <hart/link/counters.hpp>
#include <hart/master/discovery.hpp>
#include <hart/master/options.hpp>
#include <hart/transport/async_device.hpp>

namespace hart {

namespace detail {
class engine;
}

/// A HART master on the caller's executor. It works on a strand of its own, where its hooks run
/// too, so it may be called from any thread.
/// Completion: any token, with one argument, a `result`; exactly once, and never inside the call.
/// Cancellation: a queued request is dropped with `errc::cancelled`. A frame on the wire is
/// finished, and its real outcome reported.
class master {
 public:
  /// The first operation opens the link, as does the next after it was lost. While it is open the
  /// executor has work. Errors: throws `errc::invalid_link`.
  master(boost::asio::any_io_executor executor, std::string_view link, master_options options);
  /// With the default options. A default argument would crash GCC 12's code beside a `co_await`.
  master(boost::asio::any_io_executor executor, std::string_view link);

  master(master&&) noexcept = default;
  master& operator=(master&&) = delete;
  ~master() { close(); }

  /// Like `client::identify`. Completes with `result<async_device>`.
  template <class Token>
  auto async_identify(const device_selector& selector, Token&& token) {
    return async_identify(selector, {}, std::forward<Token>(token));
  }

  /// The same, and binds the plugin called `plugin_name` unless that is empty.
  template <class Token>
  auto async_identify(const device_selector& selector, std::string_view plugin_name,
                      Token&& token) {
    return runner_->run(identifying(selector, std::string{plugin_name}),
                        std::forward<Token>(token));
  }

  /// Like `client::scan`. Completes with `result<std::vector<scan_entry>>`.
  template <class Token>
  auto async_scan(scan_options range, Token&& token) {
    return runner_->run(scanning(std::move(range)), std::forward<Token>(token));
  }

  /// Subscribes to bursts, beside any other work, until `on_burst` returns false, the operation is
  /// cancelled or the link is lost. Completes with `result<void>`.
  template <class Token>
  auto async_listen(burst_handler on_burst, Token&& token) {
    return runner_->run(listening(std::move(on_burst)), std::forward<Token>(token));
  }

  /// Completes with `result<link_counters>`.
  template <class Token>
  auto async_counters(Token&& token) {
    return runner_->run(counting(), std::forward<Token>(token));
  }

  /// Ends all work with `errc::closed`, or `errc::outcome_unknown` for an action that was sent.
  /// This happens on the executor, which must run for the port to be released. No new call of the
  /// trace hook begins; the audit hook may run until each operation has completed.
  void close();

 private:
  [[nodiscard]] std::function<task<async_device>()> identifying(const device_selector& selector,
                                                                std::string plugin_name) const;
  [[nodiscard]] std::function<task<std::vector<scan_entry>>()> scanning(scan_options range) const;
  [[nodiscard]] std::function<task<>()> listening(burst_handler on_burst) const;
  [[nodiscard]] std::function<task<link_counters>()> counting() const;

  std::shared_ptr<detail::async_runner> runner_;
  std::shared_ptr<detail::engine> engine_;
};

}  // namespace hart
