#include <hart/model/virtual_clock.hpp>

#include <algorithm>
#include <optional>

namespace hart {

class virtual_clock::virtual_timer final : public timer {
 public:
  virtual_timer(virtual_clock& clock, std::function<void()> on_expiry)
      : clock_{clock}, on_expiry_{std::make_shared<std::function<void()>>(std::move(on_expiry))} {}
  virtual_timer(const virtual_timer&) = delete;
  virtual_timer& operator=(const virtual_timer&) = delete;
  ~virtual_timer() override { cancel(); }

  void expire_at(time_point moment) override {
    cancel();
    // A timer set to the end of time never fires, and must not drag the clock there.
    if (moment != time_point::max()) entry_ = clock_.armed_.emplace(moment, this);
  }

  void cancel() override {
    if (entry_) clock_.armed_.erase(*entry_);
    entry_.reset();
  }

  void fire() {
    cancel();
    const auto survives_the_timer = on_expiry_;
    (*survives_the_timer)();
  }

 private:
  virtual_clock& clock_;
  std::shared_ptr<std::function<void()>> on_expiry_;
  std::optional<decltype(armed_)::iterator> entry_;
};

void virtual_clock::post(std::function<void()> work) {
  const std::scoped_lock lock{posted_mutex_};
  posted_.push_back(std::move(work));
}

std::unique_ptr<timer> virtual_clock::make_timer(std::function<void()> on_expiry) {
  return std::make_unique<virtual_timer>(*this, std::move(on_expiry));
}

bool virtual_clock::run_one() { return run_one_before(time_point::max()); }

void virtual_clock::advance(duration span) {
  const time_point limit = now_ + span;
  while (run_one_before(limit)) {
  }
  now_ = limit;
}

bool virtual_clock::idle() const {
  const std::scoped_lock lock{posted_mutex_};
  return posted_.empty() && armed_.empty();
}

bool virtual_clock::run_one_before(time_point limit) {
  if (std::unique_lock lock{posted_mutex_}; !posted_.empty()) {
    const auto work = std::move(posted_.front());
    posted_.pop_front();
    lock.unlock();
    work();
    return true;
  }
  if (armed_.empty() || armed_.begin()->first > limit) return false;
  now_ = std::max(now_, armed_.begin()->first);
  armed_.begin()->second->fire();
  return true;
}

}  // namespace hart
