#include "ip/client_channel.hpp"

#include "ip/client_session.hpp"
#include "ip/client_subscription.hpp"
#include "link/transaction.hpp"

#include <boost/circular_buffer.hpp>

namespace hart::detail::ip {
namespace {

constexpr std::chrono::milliseconds first_back_off{100};
constexpr std::chrono::milliseconds longest_back_off{5000};
constexpr std::size_t publishes_remembered = 16;

// Exchanges and the subscription, over one session after another.
class client_channel final : public channel, private client_session::observer {
 public:
  client_channel(scheduler& clock, client_settings settings, dialler dial)
      : clock_{clock},
        settings_{std::move(settings)},
        dial_{std::move(dial)},
        reply_timer_{clock.make_timer([this] { on_no_reply(); })},
        redial_timer_{clock.make_timer([this] { advance(); })} {}
  client_channel(const client_channel&) = delete;
  client_channel& operator=(const client_channel&) = delete;
  ~client_channel() override { close(); }

  void open(listener& events) override {
    close();
    session_.reset();
    events_ = std::make_shared<listener*>(&events);
  }

  void start(exchange next) override {
    outage_since_.reset();
    arrived_ = false;
    try {
      asked_.emplace(job_for(next));
    } catch (const error& failure) {
      tell([failure](listener& events) { events.on_done(failure); });
      return;
    }
    if (next.request.effect == effect::action) doubted_ = true;
    advance();
  }

  void cancel() override {
    if (!asked_) return;
    asked_->cancelled = true;
    asked_->tries.stop_resending();
    if (on_wire_ != &asked_) fail(asked_, error{errc::cancelled});
  }

  void want_bursts(bool wanted) override {
    listening_ = wanted;
    if (wanted) outage_since_.reset();
    advance();
  }

  [[nodiscard]] bool may_have_arrived() const noexcept override {
    return asked_ ? asked_->tries.may_have_arrived() : arrived_;
  }

  [[nodiscard]] bool has_one_peer() const noexcept override { return true; }
  [[nodiscard]] link_counters counters() const override { return counters_; }
  [[nodiscard]] bool closing() const noexcept override { return session_ && session_->closing(); }

  void close() noexcept override {
    events_.reset();
    asked_.reset();
    forget_session();
    listening_ = false;
    failures_ = 0;
    redial_at_ = {};
    redial_timer_->cancel();
    try {
      if (session_) session_->close();
    } catch (const std::exception&) {
      session_.reset();
    }
  }

 private:
  struct job {
    transaction tries;
    bool is_action = false;
    unsigned retries = 0;
    std::vector<std::uint16_t> unanswered{};  ///< A late answer to any try is as good as another.
    unsigned cuts = 0;                        ///< Tries that ended with their session.
    bool cancelled = false;
  };
  using slot = std::optional<job>;

  [[nodiscard]] job job_for(const exchange& wanted) const {
    const unsigned retries = wanted.retries.value_or(settings_.retries);
    const frame_envelope envelope{.address = wanted.destination, .master = settings_.role};
    // The tries that are cut short have an allowance of their own.
    return {transaction{envelope, wanted.request, retries + settings_.retries},
            wanted.request.effect == effect::action, retries};
  }

  // Does whatever can be done now.
  void advance() {
    if (!events_ || on_wire_ != nullptr) return;
    if (!session_) {
      if (asked_ || listening_) dial();
    } else if (session_->ready() && asked_ && doubted_) {
      session_->confirm();
    } else if (session_->ready()) {
      if (!asked_ && !upkeep_) {
        if (const auto next = subscription_.next(listening_)) upkeep_.emplace(job_for(*next));
      }
      if (asked_ || upkeep_) send(asked_ ? asked_ : upkeep_);
    }
  }

  void dial() {
    if (clock_.now() < redial_at_) {
      redial_timer_->expire_at(redial_at_);
      return;
    }
    client_session::observer& events = *this;
    session_ = std::make_unique<client_session>(clock_, settings_, dial_, events);
  }

  void send(slot& which) {
    transaction& tries = which->tries;
    tries.on_sending();
    on_wire_ = &which;
    which->unanswered.push_back(session_->send_frame(tries.wire_bytes()));
    reply_timer_->expire_at(clock_.now() + settings_.timeout);
    if (&which != &asked_) return;
    ++counters_.requests_sent;
    const bool resend = tries.tries() > 1;
    if (resend) ++counters_.retries;
    trace(trace_kind::sent, tries.wire_bytes(), resend ? fmt::format("try {}", tries.tries()) : "");
  }

  void on_confirmed() override {
    if (!std::exchange(opened_, true)) note(fmt::format("session with {} open", settings_.server));
    reached_before_ = true;
    doubted_ = false;
    outage_since_.reset();
    advance();
  }

  void on_message(const message& received) override {
    if (received.type == message_type::publish) {
      on_publish(received);
      return;
    }
    // A reply that is late may come while its resend waits for the session to be confirmed.
    for (slot* each : {&asked_, &upkeep_}) {
      if (*each && std::ranges::count((*each)->unanswered, received.sequence) != 0) {
        on_answer(*each, received);
        advance();
        return;
      }
    }
    on_stray(received);
  }

  void on_publish(const message& received) {
    if (settings_.datagrams && received.sequence != 0) {
      bytes whole = to_wire(received);
      if (std::ranges::count(published_, whole) != 0) return;
      published_.push_back(std::move(whole));
    }
    const auto frame = checked(received.body).frame();
    if (!frame || frame->type() == frame_type::request) return;
    ++counters_.bursts;
    trace(trace_kind::overheard, frame->raw(), "burst");
    tell([source = frame->address(), published = to_reply(*frame)](listener& events) {
      events.on_burst(source, published);
    });
  }

  void on_stray(const message& received) {
    ++counters_.unmatched_replies;
    trace(trace_kind::overheard, received.body, "not awaited");
  }

  void on_answer(slot& which, const message& received) {
    if (!is_granted(received)) {
      on_refusal(which, received);
      return;
    }
    transaction& tries = which->tries;
    const frame_candidate candidate = checked(received.body);
    const auto frame = candidate.frame();
    if (frame && !tries.is_answered_for_any_master_by(*frame)) {
      on_stray(received);
      return;
    }
    std::erase(which->unanswered, received.sequence);
    failures_ = 0;
    if (!frame) {
      tries.on_damaged_reply(candidate.fault);
    } else if (frame->communication_error()) {
      ++counters_.communication_errors;
      trace(trace_kind::received, frame->raw(), "communication error");
      tries.on_communication_error(*frame);
    } else {
      if (&which == &asked_) {
        ++counters_.replies;
        trace(trace_kind::received, frame->raw(), {});
      }
      finish(which, tries.read(*frame));
      return;
    }
    resend_or_fail(which);
  }

  // A NAK says that the request was not passed on; an error status leaves that open.
  void on_refusal(slot& which, const message& received) {
    const error cause{
        errc::session_refused,
        fmt::format("the HART-IP server at {} refused command {}: {}", settings_.server,
                    which->tries.frame().command(), reason_of(received))};
    if (says_session_closed(received)) {
      session_->end(error{errc::connection_lost, cause.what()});
      if (!which->is_action) return;
    }
    finish(which, received.type == message_type::nak ? cause : which->tries.told_by_effect(cause));
  }

  void on_no_reply() {
    if (on_wire_ == &asked_) ++counters_.timeouts;
    note("no reply");
    doubted_ = true;
    resend_or_fail(*on_wire_);
    advance();
  }

  void resend_or_fail(slot& which) {
    leave_wire(which);
    const transaction& tries = which->tries;
    if (tries.may_resend() && tries.tries() - which->cuts <= which->retries) return;
    error cause = tries.failure();
    if (cause.code() == errc::no_reply) {
      cause = error{errc::no_reply,
                    fmt::format("no reply from {} through {} after {} {}: check the device and its "
                                "address with `hartctl scan`, or raise the option timeout",
                                in_words(tries.frame().address()), settings_.server, tries.tries(),
                                tries.tries() == 1 ? "try" : "tries")};
    }
    fail(which, which->cancelled ? error{errc::cancelled} : cause);
  }

  void on_ended(const error& cause) override {
    note(cause.what());
    const bool was_open = opened_;
    if (asked_) asked_->unanswered.clear();
    if (on_wire_ == &asked_ &&
        (++asked_->cuts > settings_.retries || !asked_->tries.may_resend())) {
      fail(asked_, cause);
    }
    session_.reset();
    forget_session();

    const time_point now = clock_.now();
    const auto pause = first_back_off * (1U << std::min(failures_++, 16U));
    redial_at_ = now + std::min(pause, longest_back_off);
    if (!outage_since_) outage_since_ = now;
    if (!was_open && !worth_redialling(cause)) {
      give_up(cause);
    } else {
      advance();
    }
  }

  [[nodiscard]] bool worth_redialling(const error& cause) const {
    if (cause.code() == errc::wrong_key) return false;
    if (reached_before_) return redial_at_ - *outage_since_ <= settings_.reconnect;
    return cause.code() == errc::connection_lost && failures_ <= settings_.retries;
  }

  // Both in one turn, so that no request can begin between them.
  void give_up(const error& cause) {
    redial_at_ = time_point::max();
    clock_.post([this, still_open = std::weak_ptr{events_}, cause] {
      if (still_open.expired()) return;
      listener& events = **events_;
      if (asked_) events.on_done(asked_->tries.told_by_effect(cause));
      if (still_open.expired()) return;
      close();
      events.on_lost(cause);
    });
  }

  void forget_session() noexcept {
    reply_timer_->cancel();
    on_wire_ = nullptr;
    upkeep_.reset();
    subscription_ = {};
    published_.clear();
    opened_ = false;
  }

  void leave_wire(const slot& which) {
    if (on_wire_ != &which) return;
    on_wire_ = nullptr;
    reply_timer_->cancel();
  }

  void fail(slot& which, const error& cause) { finish(which, which->tries.told_by_effect(cause)); }

  void finish(slot& which, result<reply> outcome) {
    leave_wire(which);
    if (&which == &asked_) {
      arrived_ = which->tries.may_have_arrived();
      tell([outcome = std::move(outcome)](listener& events) { events.on_done(outcome); });
    } else if (std::string remark = subscription_.on_outcome(outcome); !remark.empty()) {
      note(std::move(remark));
    }
    which.reset();
  }

  frame_candidate checked(byte_view body) {
    const frame_candidate candidate = inspect_frame(body);
    if (candidate.fault == frame_fault::none) return candidate;
    ++(candidate.fault == frame_fault::checksum ? counters_.checksum_errors
                                                : counters_.short_frames);
    trace(trace_kind::damaged, candidate.raw, to_string(candidate.fault));
    return candidate;
  }

  void note(std::string remark) { trace(trace_kind::note, {}, std::move(remark)); }

  void trace(trace_kind kind, byte_view frame, std::string remark) {
    tell([time = clock_.now(), kind, frame = bytes(frame.begin(), frame.end()),
          remark = std::move(remark)](listener& events) {
      events.on_trace({time, kind, frame, remark});
    });
  }

  // Posted, so that the listener may do anything to the channel.
  void tell(std::function<void(listener&)> news) {
    clock_.post([still_open = std::weak_ptr{events_}, news = std::move(news)] {
      if (const auto events = still_open.lock()) news(**events);
    });
  }

  scheduler& clock_;
  client_settings settings_;
  dialler dial_;
  std::unique_ptr<timer> reply_timer_;
  std::unique_ptr<timer> redial_timer_;
  std::shared_ptr<listener*> events_;  ///< Lasts from `open` to `close`.
  link_counters counters_;
  bool listening_ = false;

  slot asked_;               ///< The master's exchange.
  slot upkeep_;              ///< The subscription's.
  slot* on_wire_ = nullptr;  ///< The one that awaits its reply.
  bool arrived_ = false;     ///< Of an exchange that has ended, until the listener hears of it.

  std::unique_ptr<client_session> session_;
  client_subscription subscription_;
  boost::circular_buffer<bytes> published_{publishes_remembered};
  bool opened_ = false;
  bool doubted_ = false;  ///< The session must prove itself before the next request.

  bool reached_before_ = false;
  unsigned failures_ = 0;  ///< Sessions that have ended since the last reply.
  time_point redial_at_;
  std::optional<time_point> outage_since_;
};

}  // namespace

std::unique_ptr<channel> make_client_channel(scheduler& clock, client_settings settings,
                                             dialler dial) {
  return std::make_unique<client_channel>(clock, std::move(settings), std::move(dial));
}

}  // namespace hart::detail::ip
