#include <hart/transport/asio_scheduler.hpp>
#include <hart/transport/detail/async_runner.hpp>

namespace hart::detail {

async_runner::async_runner(boost::asio::any_io_executor executor)
    : executor_{std::move(executor)}, clock_{make_scheduler(executor_)} {}

void async_runner::close(std::function<void()> close_link) {
  *closed_ = true;
  clock_->post([self = shared_from_this(), close_link = std::move(close_link)] {
    close_link();
    for (const auto& interrupt : std::list{self->running_}) {
      // The second one ends a clean-up's wait.
      (*interrupt)();
      (*interrupt)();
    }
  });
}

void async_runner::start(std::shared_ptr<canceller> running, starter begin) {
  clock_->post([self = shared_from_this(), running = std::move(running), begin = std::move(begin)] {
    const auto place = self->running_.insert(self->running_.end(), running);
    *running = begin([self, place] { self->running_.erase(place); });
  });
}

canceller async_runner::interrupter(const std::shared_ptr<canceller>& running) const {
  return [clock = clock_, running] {
    clock->post([running] {
      if (*running) (*running)();
    });
  };
}

}  // namespace hart::detail
