#include <hart/model/error.hpp>
#include <hart/transport/asio_scheduler.hpp>
#include <hart/transport/event_loop.hpp>

#include "transport/batching_loop.hpp"
#include "transport/executor_of.hpp"

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/strand.hpp>

#include <cstdint>
#include <thread>
#include <utility>

namespace hart {
namespace {

namespace asio = boost::asio;

class asio_timer final : public timer {
 public:
  asio_timer(const asio::any_io_executor& executor, std::function<void()> on_expiry)
      : timer_{executor}, alarm_{std::make_shared<alarm>(alarm{std::move(on_expiry)})} {}

  void expire_at(time_point moment) override {
    // A wait for the end of time would keep the context running for good.
    if (moment == time_point::max()) {
      cancel();
      return;
    }
    due_ = moment;
    // Arming costs a system call, so a wait that ends too soon is left to end, and then renewed.
    if (!waiting_ || moment < timer_.expiry()) arm();
  }

  void cancel() override {
    ++alarm_->setting;
    waiting_ = false;
    timer_.cancel();
  }

 private:
  // Asio cannot cancel a handler that it has already queued, so each checks that it is current.
  struct alarm {
    std::function<void()> on_expiry;
    std::uint64_t setting = 0;
  };

  void arm() {
    waiting_ = true;
    timer_.expires_at(due_);
    timer_.async_wait(
        [this, weak = std::weak_ptr{alarm_}, setting = ++alarm_->setting](error_code) {
          const auto current = weak.lock();
          if (!current || current->setting != setting) return;
          if (due_ > timer_.expiry()) {
            arm();
          } else {
            waiting_ = false;
            current->on_expiry();
          }
        });
  }

  asio::steady_timer timer_;
  std::shared_ptr<alarm> alarm_;
  time_point due_;
  bool waiting_ = false;
};

struct executor_holder {
  asio::any_io_executor executor;
};

template <class Interface>
class on_executor : public Interface, public executor_holder {
 public:
  explicit on_executor(asio::any_io_executor serialised) : executor_holder{std::move(serialised)} {}

  [[nodiscard]] time_point now() const final { return std::chrono::steady_clock::now(); }

  void post(std::function<void()> work) final {
    // A copy, since another thread may run `work` and destroy this before the call returns.
    asio::post(asio::any_io_executor{executor}, std::move(work));
  }

  [[nodiscard]] std::unique_ptr<timer> make_timer(std::function<void()> on_expiry) final {
    return std::make_unique<asio_timer>(executor, std::move(on_expiry));
  }
};

// A base class, so that the context is built before its executor is taken.
struct context_holder {
  asio::io_context context;
};

class owning_loop final : private context_holder, public on_executor<event_loop> {
 public:
  explicit owning_loop(duration rest = {}) : on_executor{context.get_executor()}, rest_{rest} {}

  bool run_one() override {
    if (context.stopped()) context.restart();
    if (rest_ > duration{}) {
      if (context.poll_one() != 0) return true;
      std::this_thread::sleep_for(rest_);
    }
    return context.run_one() != 0;
  }

 private:
  duration rest_;
};

}  // namespace

std::unique_ptr<scheduler> make_scheduler(const asio::any_io_executor& executor) {
  return std::make_unique<on_executor<scheduler>>(asio::make_strand(executor));
}

std::unique_ptr<event_loop> make_event_loop() { return std::make_unique<owning_loop>(); }

std::unique_ptr<event_loop> detail::make_event_loop_for(std::size_t ports) {
  constexpr std::size_t many_ports = 100;
  return std::make_unique<owning_loop>(std::chrono::milliseconds{ports < many_ports ? 0 : 1});
}

const asio::any_io_executor& detail::executor_of(scheduler& loop) {
  if (const auto* const holder = dynamic_cast<executor_holder*>(&loop)) return holder->executor;
  throw error{errc::invalid_link,
              "ports and signals need a real clock: use make_event_loop or make_scheduler, or a "
              "sim: link on virtual time"};
}

}  // namespace hart
