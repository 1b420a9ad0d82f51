#include "master/token_passing_channel.hpp"

#include "link/token_passing_link.hpp"

#include <utility>
#include <variant>

namespace hart::detail {
namespace {

struct deliver_to {
  channel::listener& events;

  void operator()(request_done& done) const { events.on_done(std::move(done.outcome)); }
  void operator()(const burst_heard& burst) const {
    events.on_burst(burst.source, burst.published);
  }
  void operator()(const line_lost& lost) const { events.on_lost(lost.cause); }
  void operator()(const trace_entry& entry) const {
    events.on_trace({entry.time, entry.kind, entry.frame, entry.remark});
  }
};

// Only obeys: every rule of the protocol is in token_passing_link.
class token_passing_channel final : public channel, private byte_stream::listener {
 public:
  token_passing_channel(scheduler& clock, std::unique_ptr<byte_stream> line, link_options options)
      : clock_{clock},
        line_{std::move(line)},
        link_{options, clock.now()},
        timer_{clock.make_timer([this] { step(); })} {}
  token_passing_channel(const token_passing_channel&) = delete;
  token_passing_channel& operator=(const token_passing_channel&) = delete;
  ~token_passing_channel() override { close(); }

  void open(channel::listener& events) override {
    close();
    line_->open(*this);
    link_.reopen(clock_.now());
    events_ = std::make_shared<deliver_to>(deliver_to{events});
  }

  void start(exchange next) override {
    link_.start(next.destination, next.request, next.preambles, next.retries, clock_.now());
    step_soon();
  }

  void cancel() override {
    link_.cancel(clock_.now());
    step_soon();
  }

  [[nodiscard]] bool may_have_arrived() const noexcept override { return link_.may_have_arrived(); }

  [[nodiscard]] link_counters counters() const override { return link_.counters(); }

  void close() noexcept override {
    events_.reset();
    timer_->cancel();
    line_->close();
  }

 private:
  void on_bytes(byte_view received) override {
    link_.on_bytes(received, clock_.now());
    step();
  }

  void on_bad_character() override {
    link_.on_bad_character(clock_.now());
    step();
  }

  void on_sent() override {
    link_.on_sent(clock_.now());
    step();
  }

  void on_lost(const error& cause) override {
    link_.on_lost(cause, clock_.now());
    step();
  }

  void step_soon() {
    if (events_) timer_->expire_at(clock_.now());
  }

  // Events go first, so that a request started from one of them can use this very turn.
  void step() {
    if (!deliver_events()) return;
    const link_step next = link_.poll(clock_.now());
    if (!next.transmit.empty()) line_->write(next.transmit);
    if (next.wake_at == time_point::max()) {
      timer_->cancel();
    } else {
      timer_->expire_at(next.wake_at);
    }
    deliver_events();
  }

  // False if the listener closed, reopened or destroyed the channel, which is then left alone.
  bool deliver_events() {
    const std::weak_ptr still_open = events_;
    while (!still_open.expired()) {
      auto event = link_.take_event();
      if (!event) return true;
      std::visit(deliver_to{*events_}, *event);
    }
    return false;
  }

  scheduler& clock_;
  std::unique_ptr<byte_stream> line_;
  token_passing_link link_;
  std::unique_ptr<timer> timer_;
  std::shared_ptr<deliver_to> events_;  ///< Lasts from `open` to `close`.
};

}  // namespace

std::unique_ptr<channel> make_token_passing_channel(scheduler& clock,
                                                    std::unique_ptr<byte_stream> line,
                                                    link_options options) {
  return std::make_unique<token_passing_channel>(clock, std::move(line), options);
}

}  // namespace hart::detail
