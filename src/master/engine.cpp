#include "master/engine.hpp"

#include <hart/commands/generic.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/frame/encoder.hpp>

#include "master/forwarding.hpp"
#include "model/tasks/moments.hpp"
#include "model/text/unknown_outcome.hpp"

namespace hart::detail {

registry generic_registry() { return registry{}.add(generic_plugin()); }

engine::engine(std::shared_ptr<scheduler> used, std::string_view link, master_options options,
               channel_maker make)
    : engine_base{std::move(used), link, options, "command"},
      options_{std::move(options)},
      passwords_{plugins()},
      channel_{make(clock(), link, options_)},
      next_start_{clock().make_timer([this] { start_next(); })} {}

engine::~engine() { channel_->close(); }

task<reply> engine::transact(exchange wanted) {
  if (!is_audited(wanted.request)) return run(std::move(wanted));
  audit_intent intent = intent_of(wanted);
  return audited(std::move(intent), run(std::move(wanted)));
}

audit_intent engine::intent_of(const exchange& wanted) const {
  const request& sent = wanted.request;
  const any_command* known = wanted.plugin == nullptr ? nullptr : wanted.plugin->find(sent.command);
  const bytes frame = passwords_.blanked(encode_request({wanted.destination}, sent));
  const byte_view data = inspect_frame(frame).claimed().value().data();
  value values = sent.secret ? value{} : value{to_hex(data)};
  try {
    if (known != nullptr) values = known->decode_request(data).fields;
  } catch (const error&) {
    known = nullptr;
  }
  return {{},
          wanted.plugin == nullptr ? "" : std::string{wanted.plugin->model.name},
          std::visit([](auto where) { return to_string(where); }, wanted.destination),
          sent.command,
          known == nullptr ? "" : std::string{known->info.name},
          sent.effect,
          std::move(values)};
}

task<reply> engine::run(exchange wanted) {
  auto waiting = wait_for<reply>([this, &wanted](completion<reply> done) {
    return submit(std::move(wanted), std::move(done));
  });
  co_return co_await waiting;
}

task<> engine::listen(burst_handler on_burst) {
  open();
  auto waiting = wait_for<void>([this, &on_burst](completion<void> done) -> canceller {
    auto added = std::make_shared<subscription>(subscription{std::move(on_burst), std::move(done)});
    subscriptions_.push_back(added);
    channel_->want_bursts(true);
    return [this, added] { end_subscription(*added, error{errc::cancelled}); };
  });
  co_await waiting;
}

canceller engine::submit(exchange wanted, completion<reply> done) {
  check_permitted(wanted.request);
  if (wanted.via) wrapped(wanted);  // Throws if it does not fit.
  make_room(queue_.size());
  if (wanted.request.secret) passwords_.add(wanted.request.command);
  const auto added = std::make_shared<job>(job{std::move(wanted), std::move(done), nullptr});
  const std::weak_ptr watched = added;
  added->deadline =
      clock().make_timer([this, watched] { abandon(watched.lock(), errc::timed_out); });
  added->deadline->expire_at(moment_after(clock().now(), options_.request_timeout));
  queue_.push_back(added);
  start_next();
  return [this, watched] { abandon(watched.lock(), errc::cancelled); };
}

void engine::start_next() {
  next_start_->cancel();
  if (queue_.empty() || in_channel_) return;
  // While one device is busy, others are served. The requests to each keep their order.
  std::vector<address> pausing;
  time_point soonest = time_point::max();
  const auto ready = std::ranges::find_if(queue_, [&](const std::shared_ptr<job>& each) {
    const address peer = each->wanted.via ? each->wanted.via->gateway : each->wanted.destination;
    if (std::ranges::find(pausing, peer) != pausing.end()) return false;
    if (each->not_before <= clock().now()) return true;
    pausing.push_back(peer);
    soonest = std::min(soonest, each->not_before);
    return false;
  });
  if (ready == queue_.end()) {
    next_start_->expire_at(soonest);
    return;
  }
  queue_.splice(queue_.begin(), queue_, ready);
  in_channel_ = true;
  const exchange& wanted = queue_.front()->wanted;
  channel_->start(wanted.via ? wrapped(wanted) : wanted);
}

void engine::abandon(const std::shared_ptr<job>& given_up, errc cause) {
  if (!given_up || !given_up->done) return;
  if (given_up != queue_.front()) {
    tell(*given_up, error{cause});
    queue_.remove(given_up);
    next_start_->expire_at(clock().now());
  } else if (!in_channel_) {
    finish_current(error{cause});
  } else {
    // A cancelled attempt is left to report its real outcome; a deadline cannot wait for that.
    given_up->cancelled = true;
    if (cause == errc::timed_out) tell(*given_up, error{cause}, channel_->may_have_arrived());
    channel_->cancel();
  }
}

void engine::on_done(result<reply> outcome) {
  in_channel_ = false;
  job& current = *queue_.front();
  if (outcome && current.wanted.via &&
      outcome->response_code != response_code::delayed_response_dead) {
    const std::uint8_t code = outcome->response_code;
    if (is_running(code) || is_busy(code)) {
      try_again_later(current, current.forwarding, code);
      return;
    }
    // A refusal after the gateway had begun says nothing of what the device did.
    current.forwarding = current.forwarding && is_refusal(code);
    outcome = unwrapped(current.wanted, *outcome);
  }
  if (outcome.has_error()) {
    finish_current(std::move(outcome));
  } else {
    on_device_reply(current, std::move(*outcome));
  }
}

void engine::on_device_reply(job& current, reply received) {
  const std::uint8_t code = received.response_code;
  const bool is_action = current.wanted.request.effect == effect::action;
  const bool may_be_stale = uncollected_.may_own(current.wanted, code);
  if (is_running(code) || is_busy(code)) {
    try_again_later(current, current.delayed, code);
    return;
  }
  if (!may_be_stale && code != response_code::delayed_response_dead) {
    finish_current(std::move(received));
    return;
  }
  // Any earlier result has now been collected, so the next reply will be this request's own.
  if (may_be_stale && !is_action && !current.cancelled) {
    next_start_->expire_at(clock().now());
    return;
  }
  const error cause = may_be_stale
                          ? error{errc::malformed_reply,
                                  "the reply may belong to an earlier request that was given up"}
                          : error{errc::no_reply,
                                  "the request was passed on, but drew no reply (code 35): check "
                                  "the device behind the gateway"};
  current.delayed = current.forwarding = false;
  finish_current(is_action ? unknown_outcome(current.wanted.request.command, cause) : cause);
}

void engine::try_again_later(job& current, bool& running, std::uint8_t code) {
  if (running && code == response_code::delayed_response_initiated &&
      current.wanted.request.effect == effect::action) {
    finish_current(error{errc::malformed_reply, "the device took a poll for a new request"});
    return;
  }
  const time_point now = clock().now();
  running = running || is_running(code);
  if (!current.busy_since) current.busy_since = now;
  if (current.cancelled) {
    finish_current(error{errc::cancelled});
  } else if (now - *current.busy_since >= options_.busy_timeout) {
    // Callers take `device_busy` for a request that was never begun.
    const bool may_change =
        (current.delayed || current.forwarding) && current.wanted.request.effect != effect::read;
    finish_current(
        error{may_change ? errc::timed_out : errc::device_busy,
              fmt::format("the device still answered command {} with code {} ({}) after {:g} s",
                          current.wanted.request.command, code, standard_meaning(code),
                          std::chrono::duration<double>{options_.busy_timeout}.count())});
  } else {
    current.not_before = now + options_.busy_pause;
    next_start_->expire_at(now);
  }
}

void engine::finish_current(result<reply> outcome) {
  tell(*queue_.front(), std::move(outcome));
  queue_.pop_front();
  // By the timer, since the channel may be about to report that it is lost.
  if (queue_.empty()) {
    next_start_->cancel();
  } else {
    next_start_->expire_at(clock().now());
  }
}

void engine::tell(job& ended, result<reply> outcome, bool may_have_arrived) {
  if (!ended.done) return;
  const bool begun = ended.delayed || ended.forwarding;
  if (outcome.has_error() && begun) uncollected_.add(ended.wanted);
  ended.deadline->cancel();
  complete(ended.done, ended.wanted.request, std::move(outcome), may_have_arrived || begun);
}

void engine::fail_all(const error& cause) {
  if (in_channel_) tell(*queue_.front(), cause, channel_->may_have_arrived());
  in_channel_ = false;
  for (const auto& waiting : std::exchange(queue_, {})) tell(*waiting, cause);
  next_start_->cancel();
  while (!subscriptions_.empty()) end_subscription(*subscriptions_.front(), cause);
}

void engine::end_subscription(subscription& ended, result<void> outcome) {
  if (!ended.done) return;
  clock().post(
      [done = std::exchange(ended.done, {}), outcome = std::move(outcome)] { done(outcome); });
  subscriptions_.remove_if([&ended](const auto& each) { return each.get() == &ended; });
  if (subscriptions_.empty() && is_open()) channel_->want_bursts(false);
}

void engine::on_burst(const address& source, const reply& published) {
  for (const auto& each : std::list{subscriptions_}) {
    try {
      if (each->done && !each->on_burst(source, published)) end_subscription(*each, {});
    } catch (const error& failure) {
      end_subscription(*each, failure);
    } catch (const std::exception& failure) {
      end_subscription(*each, error{errc::procedure_failed, failure.what()});
    }
  }
}

void engine::on_trace(const trace_event& event) {
  if (!options_.trace) return;
  const bytes shown = passwords_.blanked(event.frame);
  options_.trace({event.time, event.kind, shown, event.remark});
}

void engine::on_lost(const error& cause) { lose_line(cause); }

}  // namespace hart::detail
