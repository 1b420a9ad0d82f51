#include "link/token_passing_link.hpp"

#include <hart/link/timing.hpp>

#include "frame/layout.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

namespace hart::detail {
namespace {

// The protocol's range. A device that asks for fewer still gets five.
constexpr std::size_t fewest_preambles = 5;
constexpr std::size_t usual_most_preambles = 20;

// However much arrives, a try ends after room for one stale reply and then the real one.
constexpr duration longest_overrun = timing::characters(2 * (usual_most_preambles + longest_frame));

// Two replies at once leave no frame to find, only bad characters: at least a short reply's worth.
constexpr unsigned shortest_reply = 7;

// Longer than a host usually leaves between polls, yet a link recovers once that host has gone.
constexpr duration duplicate_master_memory = std::chrono::seconds{10};

// For a link whose delay varies, or is longer than all the tries took.
constexpr duration stale_margin = std::chrono::seconds{1};

error duplicate_master_error(master_role role) {
  const auto other = role == master_role::primary ? master_role::secondary : master_role::primary;
  return error{errc::duplicate_master,
               fmt::format("another {} master is on the loop: add `master={}` to the link's "
                           "options, or disconnect the other host",
                           role, other)};
}

error line_busy_error(duration waited) {
  return error{errc::line_busy,
               fmt::format("the line gave no turn to send in {:g} s: look for noise or a modem "
                           "stuck sending with `hartctl sniff`",
                           std::chrono::duration<double>{waited}.count())};
}

}  // namespace

token_passing_link::token_passing_link(const link_options& options, time_point now)
    : options_{options}, turns_{options, now} {}

void token_passing_link::reopen(time_point now) {
  owed_replies still_owed = std::move(owed_);
  *this = token_passing_link{options_, now};
  owed_ = std::move(still_owed);
}

void token_passing_link::start(const address& destination, const request& content,
                               std::size_t preambles, std::optional<unsigned> retries,
                               time_point now) {
  try {
    transaction_.emplace(
        frame_envelope{destination, options_.role, std::max(preambles, fewest_preambles)}, content,
        retries.value_or(options_.retries));
  } catch (const error& refusal) {
    finish(refusal, now);
    return;
  }
  if (lost_) {
    fail(*lost_, now);
  } else if (now < duplicate_master_until_) {
    fail(duplicate_master_error(options_.role), now);
  } else {
    await_turn(now);
  }
}

void token_passing_link::cancel(time_point now) {
  if (state_ == state::awaiting_turn) fail(error{errc::cancelled}, now);
  if (state_ == state::awaiting_reply) transaction_->stop_resending();
}

// A frame found behind a damaged one ended some time ago, so it passes the turn to nobody.
template <class Decode>
void token_passing_link::decode(Decode run, time_point now) {
  bool damaged = false;
  run([&](const frame_candidate& candidate) {
    if (const auto frame = candidate.frame()) {
      if (!damaged) trace_junk(now);
      on_good(*frame, now);
    } else {
      damaged = true;
      on_damaged(candidate, now);
    }
  });
  if (!damaged) return;
  turns_.on_disorder(last_heard_);
  junk_traced_ = decoder_.discarded_bytes();
}

// One byte at a time, since the turn depends on what follows the last frame.
void token_passing_link::on_bytes(byte_view received, time_point now) {
  for (const std::uint8_t& byte : received) {
    last_heard_ = now;
    turns_.on_character(byte == layout::preamble, now);
    decode([&](auto found) { decoder_.feed({&byte, 1}, found); }, now);
  }
}

void token_passing_link::on_bad_character(time_point now) {
  ++counters_.bad_characters;
  last_heard_ = now;
  turns_.on_character(false, now);
  decode([&](auto found) { decoder_.bad_character(found); }, now);
  if (state_ == state::awaiting_reply && !transmitting_ && ++garbled_in_try_ == shortest_reply) {
    reply_was_damaged_ = true;
    trace(trace_kind::note, {}, "garbled reply", now);
    transaction_->on_damaged_reply(frame_fault::bad_character);
  }
}

void token_passing_link::flush_decoder(time_point now) {
  decode([&](auto found) { decoder_.flush(found); }, now);
}

void token_passing_link::on_sent(time_point now) {
  transmitting_ = false;
  turns_.on_sent(now);
  request_end_ = std::max(request_end_, now);
}

void token_passing_link::on_lost(const error& cause, time_point now) {
  flush_decoder(now);
  lost_ = cause;
  if (transaction_) fail(cause, now);
  events_.emplace_back(line_lost{cause});
}

// The wait goes on: the damage may be a false start, with the reply still to come.
void token_passing_link::on_damaged(const frame_candidate& candidate, time_point now) {
  if (candidate.fault == frame_fault::checksum) {
    ++counters_.checksum_errors;
  } else if (candidate.fault != frame_fault::bad_character) {
    ++counters_.short_frames;
  }
  trace(trace_kind::damaged, candidate.raw, to_string(candidate.fault), now);
  if (state_ == state::awaiting_reply && layout::type_of(candidate.raw[0]) == frame_type::reply) {
    reply_was_damaged_ = true;
    transaction_->on_damaged_reply(candidate.fault);
  }
}

void token_passing_link::on_good(const frame_view& frame, time_point now) {
  turns_.on_frame(frame, last_heard_);
  if (frame.type() == frame_type::burst) {
    ++counters_.bursts;
    trace(trace_kind::overheard, frame.raw(), "burst", now);
    events_.emplace_back(burst_heard{frame.address(), to_reply(frame)});
  } else if (frame.master() != options_.role) {
    ++counters_.other_master_frames;
    trace(trace_kind::overheard, frame.raw(), fmt::format("{} master", frame.master()), now);
  } else if (frame.type() == frame_type::request) {
    on_request_in_own_role(frame, now);
  } else {
    on_reply_to_own_role(frame, now);
  }
}

void token_passing_link::on_request_in_own_role(const frame_view& frame, time_point now) {
  if (echoes_due_ != 0 && std::ranges::equal(frame.raw(), inspect_frame(last_sent_).raw)) {
    --echoes_due_;
    ++counters_.echoes;
    request_end_ = std::max(request_end_, last_heard_);
    trace(trace_kind::overheard, frame.raw(), "echo", now);
    return;
  }
  ++counters_.duplicate_master_frames;
  duplicate_master_until_ = now + duplicate_master_memory;
  trace(trace_kind::overheard, frame.raw(), fmt::format("another {} master", frame.master()), now);
  // From here on, a reply that matches might be the answer to the other's request.
  if (transaction_) fail(duplicate_master_error(options_.role), now);
}

void token_passing_link::on_reply_to_own_role(const frame_view& frame, time_point now) {
  // While a resend waits for its turn, a late answer to the last try is as good as any.
  const bool late_is_welcome =
      transaction_ && transaction_->may_have_arrived() && !frame.communication_error();
  const bool awaited = state_ == state::awaiting_reply || late_is_welcome;
  if (!awaited || !transaction_->is_answered_by(frame)) {
    ++counters_.unmatched_replies;
    reply_awaited_from_ = last_heard_;
    trace(trace_kind::overheard, frame.raw(), "not awaited", now);
    return;
  }
  echoes_due_ = 0;
  transaction_->on_answer();
  if (frame.communication_error()) {
    ++counters_.communication_errors;
    trace(trace_kind::received, frame.raw(), "communication error", now);
    transaction_->on_communication_error(frame);
    resend_or_fail(now);
  } else {
    ++counters_.replies;
    trace(trace_kind::received, frame.raw(), {}, now);
    finish(transaction_->read(frame), now);
  }
}

link_step token_passing_link::poll(time_point now) {
  if (decoder_.receiving() && now >= last_heard_ + options_.receive_gap) flush_decoder(now);
  if (state_ == state::awaiting_reply) check_reply_deadline(now);
  if (state_ == state::awaiting_turn) {
    if (take_turn(now)) {
      transmit(now);
      return {last_sent_, wake_at(now)};
    }
    if (now >= turn_deadline_) fail(line_busy_error(options_.turn_timeout), now);
  }
  return {{}, wake_at(now)};
}

void token_passing_link::await_turn(time_point now) {
  state_ = state::awaiting_turn;
  turn_sought_from_ = now;
  turn_deadline_ = std::max(now, owed_.clear_for(*transaction_)) + options_.turn_timeout;
}

time_point token_passing_link::next_turn(time_point from) const {
  return turns_.next_turn(std::max(from, owed_.clear_for(*transaction_)));
}

bool token_passing_link::take_turn(time_point now) {
  const time_point sought_from = std::exchange(turn_sought_from_, now);
  if (transmitting_ || decoder_.in_frame()) return false;
  if (next_turn(now) == now) return true;
  if (next_turn(sought_from) < now) {
    ++counters_.missed_turns;
    trace(trace_kind::note, {}, "too late for this turn", now);
  }
  return false;
}

void token_passing_link::transmit(time_point now) {
  flush_decoder(now);  // Stale preambles must not start a frame.
  const bool resend = transaction_->tries() != 0;
  transaction_->on_sending();
  ++counters_.requests_sent;
  if (resend) {
    ++counters_.retries;
  } else {
    first_try_start_ = now;
  }
  trace(trace_kind::sent, transaction_->frame().raw(),
        resend ? fmt::format("try {}", transaction_->tries()) : std::string{}, now);

  const byte_view wire_bytes = transaction_->wire_bytes();
  last_sent_.assign(wire_bytes.begin(), wire_bytes.end());
  echoes_due_ = resend ? echoes_due_ + 1 : 1;
  transmitting_ = true;
  turns_.on_sending(now);

  state_ = state::awaiting_reply;
  reply_was_damaged_ = false;
  garbled_in_try_ = 0;
  // An adapter may report a request as sent while it still holds all of it.
  request_end_ = now + timing::characters(wire_bytes.size());
}

// The timer stops while a frame arrives, and starts again after a stale reply, which kept the
// device from answering. Bursts and the other master's frames leave it running.
time_point token_passing_link::reply_deadline() const noexcept {
  const duration allowed = timing::link_quiet(options_.role) + options_.extra_reply_time;
  const time_point at_the_latest = request_end_ + allowed + longest_overrun;
  if (decoder_.receiving()) return at_the_latest;
  return std::min(std::max(request_end_, reply_awaited_from_) + allowed, at_the_latest);
}

void token_passing_link::check_reply_deadline(time_point now) {
  if (transmitting_ || now < reply_deadline()) return;
  flush_decoder(now);
  if (state_ != state::awaiting_reply) return;
  if (!reply_was_damaged_) {
    ++counters_.timeouts;
    trace_junk(now);
    trace(trace_kind::note, {}, "no reply", now);
  }
  turns_.on_unanswered(request_end_);
  resend_or_fail(now);
}

void token_passing_link::resend_or_fail(time_point now) {
  if (transaction_->may_resend()) {
    await_turn(now);
  } else {
    fail(transaction_->failure(), now);
  }
}

void token_passing_link::fail(error cause, time_point now) {
  finish(transaction_->told_by_effect(std::move(cause)), now);
}

void token_passing_link::finish(result<reply> outcome, time_point now) {
  // If the first try was what drew a reply, the last one's follows as much later as it was sent.
  if (transaction_) {
    owed_.add(*transaction_, now,
              now + (request_end_ - first_try_start_) + options_.extra_reply_time + stale_margin);
  }
  state_ = state::idle;
  last_may_have_arrived_ = transaction_ && transaction_->may_have_arrived();
  transaction_.reset();
  events_.emplace_back(request_done{std::move(outcome)});
}

time_point token_passing_link::wake_at(time_point now) const {
  const time_point gap_ends =
      decoder_.receiving() ? last_heard_ + options_.receive_gap : time_point::max();
  switch (state_) {
    case state::awaiting_turn:
      if (transmitting_ || decoder_.in_frame()) return std::min(gap_ends, turn_deadline_);
      return std::min({gap_ends, turn_deadline_, next_turn(now)});
    case state::awaiting_reply:
      return transmitting_ ? gap_ends : std::min(gap_ends, reply_deadline());
    case state::idle:
      break;
  }
  return gap_ends;
}

std::optional<link_event> token_passing_link::take_event() {
  if (events_.empty()) return std::nullopt;
  std::optional<link_event> oldest{std::move(events_.front())};
  events_.pop_front();
  return oldest;
}

bool token_passing_link::may_have_arrived() const noexcept {
  return transaction_ ? transaction_->may_have_arrived() : last_may_have_arrived_;
}

link_counters token_passing_link::counters() const noexcept {
  link_counters all = counters_;
  all.discarded_bytes = decoder_.discarded_bytes();
  return all;
}

void token_passing_link::trace(trace_kind kind, byte_view frame, std::string remark,
                               time_point now) {
  events_.emplace_back(
      trace_entry{now, kind, bytes(frame.begin(), frame.end()), std::move(remark)});
}

void token_passing_link::trace_junk(time_point now) {
  const std::uint64_t count =
      decoder_.discarded_bytes() - std::exchange(junk_traced_, decoder_.discarded_bytes());
  if (count == 0) return;
  trace(trace_kind::note, {}, fmt::format("skipped {} junk byte{}", count, count == 1 ? "" : "s"),
        now);
}

}  // namespace hart::detail
