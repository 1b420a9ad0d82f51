#include "link/turn_keeper.hpp"

#include <hart/link/timing.hpp>

#include <algorithm>

namespace hart::detail {
namespace {

// A modem whose carrier dies away may add characters to a frame. Two have been recorded.
constexpr unsigned most_dribble = 2;
constexpr duration dribble_time = timing::characters(2 * std::size_t{most_dribble});

}  // namespace

turn_keeper::turn_keeper(const link_options& options, time_point now) noexcept
    : role_{options.role}, sole_{options.sole}, quiet_since_{now} {}

void turn_keeper::on_character(bool is_preamble, time_point now) noexcept {
  // A glitch on an idle line reads as FF, but a second FF is the start of a frame.
  const unsigned needed = is_preamble ? most_dribble : 1;
  if (dribble_allowed_ >= needed && now <= dribble_until_) {
    --dribble_allowed_;
    if (claim_ != claim::granted) quiet_since_ = now;
    return;
  }
  forget_silent_burster(now);
  on_disorder(now);
}

void turn_keeper::on_frame(const frame_view& frame, time_point now) {
  // Bursts name both masters in turn, present or not.
  if (frame.type() != frame_type::burst && frame.master() != role_) other_master_heard_ = true;
  if (frame.type() != frame_type::request) track_bursting(frame);
  wait(claim_after(frame), now);
  dribble_allowed_ = most_dribble;
  dribble_until_ = now + dribble_time;
}

void turn_keeper::on_disorder(time_point now) noexcept { wait(claim_after_silence(), now); }

void turn_keeper::on_sending(time_point now) noexcept {
  forget_silent_burster(now);
  on_disorder(now);
}

void turn_keeper::on_sent(time_point now) noexcept { quiet_since_ = now; }

void turn_keeper::on_unanswered(time_point request_end) noexcept {
  if (quiet_since_ > request_end) return;
  wait(role_ == master_role::secondary ? claim::after_others : claim_after_silence(), request_end);
}

time_point turn_keeper::next_turn(time_point from) const noexcept {
  time_point opens = quiet_since_ + pause();
  if (claim_ == claim::granted) {
    if (from <= opens + timing::hold) return std::max(from, opens);
    opens += timing::hold + (burster_ ? 2 * timing::link_quiet(role_) : timing::link_grant);
  }
  if (from <= opens || !other_master_heard_) return std::max(from, opens);

  // Two idle masters hold the line by turns. The other's HOLD may begin as this one ends, and it
  // notices a frame only by its first whole character, so the last character time goes unused.
  const duration round = timing::hold + timing::link_grant;
  const duration into_round = (from - opens) % round;
  return into_round < timing::hold - timing::characters(1) ? from : from - into_round + round;
}

void turn_keeper::wait(claim next, time_point since) noexcept {
  claim_ = next;
  quiet_since_ = since;
  dribble_allowed_ = 0;
}

// A clear burst bit speaks only for its own device: another on the loop may still be bursting.
void turn_keeper::track_bursting(const frame_view& frame) {
  if (frame.type() == frame_type::burst || frame.burst_mode()) {
    burster_ = frame.address();
  } else if (burster_ == frame.address()) {
    burster_.reset();
  }
}

void turn_keeper::forget_silent_burster(time_point now) noexcept {
  if (now - quiet_since_ >= timing::link_quiet(master_role::primary)) burster_.reset();
}

turn_keeper::claim turn_keeper::claim_after(const frame_view& frame) const noexcept {
  const bool names_this_master = frame.master() == role_;
  switch (frame.type()) {
    case frame_type::burst:
      return names_this_master ? claim::after_quiet : claim::granted;
    case frame_type::reply:
      if (burster_) return claim::after_quiet;
      return names_this_master ? claim::after_pause : claim::granted;
    case frame_type::request:
      break;
  }
  return claim_after_silence();
}

turn_keeper::claim turn_keeper::claim_after_silence() const noexcept {
  return burster_ ? claim::after_others : claim::after_quiet;
}

duration turn_keeper::pause() const noexcept {
  switch (claim_) {
    case claim::granted:
      return {};
    case claim::after_pause:
      return sole_ && !other_master_heard_ ? duration{} : timing::link_grant;
    case claim::after_quiet:
      return timing::link_quiet(role_);
    case claim::after_others:
      break;
  }
  return timing::link_quiet(role_) + timing::link_grant;
}

}  // namespace hart::detail
