#include "sim/direct_channel.hpp"

#include <hart/link/timing.hpp>

#include "link/transaction.hpp"

#include <utility>

namespace hart::sim::detail {
namespace {

using hart::detail::channel;
using hart::detail::exchange;
using hart::detail::transaction;

class direct_channel final : public channel {
 public:
  direct_channel(scheduler& clock, instruments devices, master_role role)
      : clock_{clock},
        devices_{std::move(devices)},
        role_{role},
        exchange_timer_{clock.make_timer([this] { run_exchange(); })},
        burst_timer_{clock.make_timer([this] { burst(); })} {}

  void open(listener& events) override {
    close();
    counters_ = {};
    events_ = std::make_shared<listener*>(&events);
    resume_bursts();
  }

  void start(exchange next) override {
    waiting_ = std::move(next);
    sent_ = false;
    exchange_timer_->expire_at(clock_.now());
  }

  void cancel() override { waiting_.reset(); }

  [[nodiscard]] bool may_have_arrived() const noexcept override { return sent_; }

  [[nodiscard]] link_counters counters() const override { return counters_; }

  void close() noexcept override {
    events_.reset();
    exchange_timer_->cancel();
    burst_timer_->cancel();
    bursts_running_ = false;
  }

 private:
  struct traced {
    trace_kind kind;
    bytes frame;
    std::string_view remark{};
  };

  void run_exchange() {
    std::vector<traced> trace;
    result<reply> outcome = error{errc::cancelled};
    try {
      if (waiting_) outcome = carry_out(*waiting_, trace);
    } catch (const error& failure) {
      outcome = failure;
    }
    resume_bursts();
    if (report(trace)) (*events_)->on_done(std::move(outcome));
  }

  result<reply> carry_out(const exchange& wanted, std::vector<traced>& trace) {
    transaction attempt{{wanted.destination, role_}, wanted.request, 0};
    attempt.on_sending();
    sent_ = true;
    ++counters_.requests_sent;
    const frame_view request = attempt.frame();
    trace.push_back({trace_kind::sent, bytes(request.raw().begin(), request.raw().end())});

    std::vector<bytes> answers;
    for (const auto& device : devices_) {
      if (!is_addressed(*device, request)) continue;
      if (const auto content = ask(*device, request, clock_.now())) {
        answers.push_back(reply_frame(*device, request, *content));
      }
    }
    if (answers.size() == 1) {
      ++counters_.replies;
      trace.push_back({trace_kind::received, answers.front()});
      return attempt.read(parse_frame(answers.front()).value());
    }
    if (answers.empty()) {
      ++counters_.timeouts;
      trace.push_back({trace_kind::note, {}, "no reply"});
    } else {
      ++counters_.bad_characters;
      trace.push_back({trace_kind::note, {}, "replies collided"});
      attempt.on_damaged_reply(frame_fault::bad_character);
    }
    return attempt.told_by_effect(attempt.failure());
  }

  void resume_bursts() {
    if (bursts_running_ || burster_among(devices_) == nullptr) return;
    bursts_running_ = true;
    burst_timer_->expire_at(clock_.now() + timing::link_grant);
  }

  void burst() {
    instrument* const burster = burster_among(devices_);
    bursts_running_ = burster != nullptr;
    if (!bursts_running_) return;
    const auto sent = burst_frame(*burster, named_in_burst_, clock_.now());
    burst_timer_->expire_at(clock_.now() + timing::characters(sent ? sent->size() : 0) +
                            timing::link_grant);
    if (!sent) return;
    ++counters_.bursts;
    const frame_view frame = parse_frame(*sent).value();
    if (report({{trace_kind::overheard, *sent, "burst"}})) {
      (*events_)->on_burst(frame.address(), to_reply(frame));
    }
  }

  // False if the listener closed, reopened or destroyed the channel, which is then left alone.
  bool report(const std::vector<traced>& trace) {
    const std::weak_ptr still_open = events_;
    for (const traced& each : trace) {
      if (still_open.expired()) break;
      (*events_)->on_trace({clock_.now(), each.kind, inspect_frame(each.frame).raw, each.remark});
    }
    return !still_open.expired();
  }

  scheduler& clock_;
  instruments devices_;
  master_role role_;
  std::unique_ptr<timer> exchange_timer_;
  std::unique_ptr<timer> burst_timer_;
  std::shared_ptr<listener*> events_;  ///< Lasts from `open` to `close`.
  std::optional<exchange> waiting_;    ///< Empty if it was cancelled.
  bool sent_ = false;
  bool bursts_running_ = false;
  master_role named_in_burst_ = master_role::primary;
  link_counters counters_;
};

}  // namespace

std::unique_ptr<channel> make_direct_channel(scheduler& clock, instruments devices,
                                             master_role role) {
  return std::make_unique<direct_channel>(clock, std::move(devices), role);
}

}  // namespace hart::sim::detail
