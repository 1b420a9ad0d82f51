#include <hart/model/error.hpp>
#include <hart/transport/event_loop.hpp>

#include "transport/executor_of.hpp"
#include "transport/posix_descriptor.hpp"

#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/signal_set.hpp>
#include <fmt/core.h>

#include <csignal>

// Handlers hold their function weakly, and touch the watch only while that function exists. They
// wait again before they call it, because it may throw or destroy the watch.

namespace hart {
namespace {

namespace asio = boost::asio;

class asio_read_watch final : public detail::read_watch {
 public:
  explicit asio_read_watch(const asio::any_io_executor& executor) : borrowed_{executor} {}
  ~asio_read_watch() override { stop(); }

  void start(const detail::descriptor& watched, std::function<void()> on_readable) override {
    stop();
    try {
      borrowed_.assign(watched.get());
    } catch (const boost::system::system_error& failure) {
      throw error{errc::port_unsuitable,
                  fmt::format("cannot wait for the port's input: {}", failure.code().message())};
    }
    on_readable_ = std::make_shared<std::function<void()>>(std::move(on_readable));
    wait();
  }

  void stop() noexcept override {
    on_readable_.reset();
    if (borrowed_.is_open()) borrowed_.release();
  }

 private:
  void wait() {
    borrowed_.async_wait(asio::posix::descriptor_base::wait_read,
                         [this, weak = std::weak_ptr{on_readable_}](error_code) {
                           const auto on_readable = weak.lock();
                           if (!on_readable) return;
                           wait();
                           (*on_readable)();
                         });
  }

  asio::posix::stream_descriptor borrowed_;
  std::shared_ptr<std::function<void()>> on_readable_;
};

bool is_ignored(int signal) {
  struct sigaction present{};
  return ::sigaction(signal, nullptr, &present) == 0 && present.sa_handler == SIG_IGN;
}

class asio_signal_watch final : public signal_watch {
 public:
  asio_signal_watch(const asio::any_io_executor& executor, std::function<void(int)> on_signal)
      : signals_{executor, SIGINT, SIGTERM},
        on_signal_{std::make_shared<std::function<void(int)>>(std::move(on_signal))} {
    if (!is_ignored(SIGHUP)) signals_.add(SIGHUP);
    wait();
  }

 private:
  void wait() {
    signals_.async_wait([this, weak = std::weak_ptr{on_signal_}](error_code failure, int signal) {
      const auto on_signal = weak.lock();
      if (!on_signal || failure) return;
      wait();
      (*on_signal)(signal);
    });
  }

  asio::signal_set signals_;
  std::shared_ptr<std::function<void(int)>> on_signal_;
};

}  // namespace

std::unique_ptr<detail::read_watch> detail::make_read_watch(scheduler& loop) {
  return std::make_unique<asio_read_watch>(executor_of(loop));
}

std::unique_ptr<signal_watch> watch_stop_signals(scheduler& loop,
                                                 std::function<void(int)> on_signal) {
  return std::make_unique<asio_signal_watch>(detail::executor_of(loop), std::move(on_signal));
}

}  // namespace hart
