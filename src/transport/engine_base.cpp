#include "transport/engine_base.hpp"

#include "model/text/unknown_outcome.hpp"

namespace hart::detail {

void engine_base::open() {
  if (closed_) throw error{errc::closed};
  if (!open_) open_line();
  open_ = true;
}

void engine_base::close() {
  closed_ = true;
  lose_line(error{errc::closed});
  close_line();
}

void engine_base::lose_line(const error& cause) {
  open_ = false;
  fail_all(cause);
}

bool engine_base::is_audited(const request& sent) const {
  return audit_ && !closed_ && !read_only_ && sent.effect != effect::read;
}

task<reply> engine_base::audited(audit_intent intent, task<reply> sending) const {
  co_await throw_if_interrupted();
  const stop_state& stop = co_await this_stop_state{};
  intent.link = place_;
  audit_outcome tell;
  try {
    tell = audit_(intent);
  } catch (const std::exception&) {
    // An inhibit left on is worse than a missing line.
    if (!stop.cleaning_up) throw;
  }
  result<reply> outcome = co_await attempt(std::move(sending));
  if (tell) {
    tell(outcome ? result<std::uint8_t>{outcome->response_code}
                 : result<std::uint8_t>{outcome.error()});
  }
  co_return std::move(outcome).value();
}

void engine_base::check_permitted(const request& sent) const {
  if (!read_only_ || sent.effect == effect::read) return;
  throw error{errc::read_only,
              fmt::format("the link is read-only, so {} {} was not sent", noun_, sent.command)};
}

void engine_base::make_room(std::size_t queued) {
  if (queued >= queue_limit_) throw error{errc::queue_full};
  open();
}

void engine_base::complete(completion<reply>& done, const request& sent, result<reply> outcome,
                           bool may_have_run) {
  if (outcome.has_error() && outcome.error().code() != errc::outcome_unknown &&
      sent.effect == effect::action && may_have_run) {
    outcome = unknown_outcome(sent.command, outcome.error(), noun_);
  }
  clock_->post([told = std::exchange(done, {}), outcome = std::move(outcome)]() mutable {
    told(std::move(outcome));
  });
}

}  // namespace hart::detail
