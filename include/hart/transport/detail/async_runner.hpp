#pragma once

#include <hart/model/task.hpp>

#include <boost/asio/any_io_executor.hpp>
#include <boost/asio/associated_cancellation_slot.hpp>
#include <boost/asio/associated_executor.hpp>
#include <boost/asio/async_result.hpp>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/post.hpp>

#include <atomic>
#include <list>

namespace hart::detail {

/// Runs tasks on a scheduler as Asio operations. Its functions may be called from any thread.
class async_runner : public std::enable_shared_from_this<async_runner> {
 public:
  explicit async_runner(boost::asio::any_io_executor executor);

  [[nodiscard]] const std::shared_ptr<scheduler>& clock() const noexcept { return clock_; }

  /// `make` is called on the scheduler, and kept until its task has ended.
  template <class T, class Token>
  auto run(std::function<task<T>()> make, Token&& token) {
    const auto initiate = [self = shared_from_this()](auto handler,
                                                      std::function<task<T>()> maker) {
      self->start_with<T>(std::move(handler), std::move(maker));
    };
    return boost::asio::async_initiate<Token, void(result<T>)>(initiate, token, std::move(make));
  }

  /// Runs `close_link` on the scheduler, then wakes every task that sleeps.
  void close(std::function<void()> close_link);

  /// Set by `close` at once, before the scheduler gets to it.
  [[nodiscard]] std::shared_ptr<const std::atomic<bool>> closed() const { return closed_; }

 private:
  using starter = std::function<canceller(std::function<void()> on_end)>;

  template <class T>
  static task<T> keeping(std::function<task<T>()> make) {
    co_return co_await make();
  }

  template <class T, class Handler>
  void start_with(Handler handler, std::function<task<T>()> make) {
    namespace asio = boost::asio;
    auto slot = asio::get_associated_cancellation_slot(handler);
    auto work = asio::make_work_guard(asio::get_associated_executor(handler, executor_));
    const auto waiting =
        std::make_shared<std::pair<Handler, decltype(work)>>(std::move(handler), std::move(work));
    const auto running = std::make_shared<canceller>();
    if (slot.is_connected()) {
      slot.assign([interrupt = interrupter(running)](asio::cancellation_type) { interrupt(); });
    }
    const auto deliver = [waiting, slot](result<T> outcome) {
      auto guard = std::move(waiting->second);
      asio::post(guard.get_executor(), [slot = slot, done = std::move(waiting->first),
                                        outcome = std::move(outcome)]() mutable {
        if (slot.is_connected()) slot.clear();
        std::move(done)(std::move(outcome));
      });
    };
    start(running, [deliver, make = std::move(make)](std::function<void()> on_end) {
      return spawn(keeping(make), [deliver, on_end = std::move(on_end)](result<T> outcome) {
        on_end();
        deliver(std::move(outcome));
      });
    });
  }

  void start(std::shared_ptr<canceller> running, starter begin);
  [[nodiscard]] canceller interrupter(const std::shared_ptr<canceller>& running) const;

  boost::asio::any_io_executor executor_;
  std::shared_ptr<scheduler> clock_;
  std::list<std::shared_ptr<canceller>> running_;
  std::shared_ptr<std::atomic<bool>> closed_ = std::make_shared<std::atomic<bool>>(false);
};

}  // namespace hart::detail
