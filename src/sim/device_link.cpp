#include "sim/device_link.hpp"

#include "frame/layout.hpp"

#include <algorithm>

namespace hart::sim::detail {
namespace {

// From the end of one character to the end of the next: a whole character time of idle.
constexpr duration gap_error = timing::characters(2);

// A scheduler that is further behind than this was not being run, and the past is not replayed.
constexpr duration longest_catch_up = timing::link_grant;

duration pause_before_burst(std::optional<frame_type> last_frame) noexcept {
  if (last_frame == frame_type::reply) return {};
  return last_frame == frame_type::burst ? timing::link_grant
                                         : timing::link_quiet(master_role::primary);
}

}  // namespace

device_link::device_link(std::shared_ptr<wire> connected_to, duration reply_delay)
    : tap{std::move(connected_to)},
      reply_delay_{reply_delay},
      timer_{line().clock().make_timer([this] { speak(); })},
      last_heard_{line().clock().now()},
      quiet_since_{last_heard_} {}

instrument& device_link::add(std::unique_ptr<instrument> device) {
  if (burst_due_ == time_point::max()) burst_due_ = line().clock().now();
  timer_->expire_at(next_moment());
  return devices_.add(std::move(device));
}

void device_link::on_character(character heard, tap* sender, time_point end) {
  if (end - std::exchange(last_heard_, end) >= gap_error || heard.bad_parity) decoder_ = {};
  last_frame_.reset();
  if (heard.bad_parity) return;
  // The master that hears an echo may go away, and take the devices with it, so that comes last.
  bytes echo;
  decoder_.feed({&heard.value, 1}, [&](const frame_candidate& candidate) {
    const auto claimed = candidate.claimed();
    if (candidate.fault == frame_fault::none) last_frame_ = claimed->type();
    if (!claimed || claimed->type() != frame_type::request) return;
    reaction next = devices_.react(*claimed, candidate.fault == frame_fault::none, end);
    if (!next.replies.empty()) {
      replies_due_.emplace(end + next.delay.value_or(reply_delay_), std::move(next.replies));
    }
    if (!next.echo) return;
    echo.assign(candidate.preambles, layout::preamble);
    echo.insert(echo.end(), candidate.raw.begin(), candidate.raw.end());
  });
  if (!echo.empty() && sender != nullptr) sender->on_echo(echo);
}

void device_link::on_carrier_off(time_point moment) {
  quiet_since_ = moment;
  burst_due_ = moment + pause_before_burst(last_frame_);
  timer_->expire_at(next_moment());
}

time_point device_link::next_moment() const noexcept {
  if (replies_due_.empty()) return burst_due_;
  return std::min(burst_due_, std::max(replies_due_.begin()->first, quiet_since_));
}

void device_link::speak() {
  const time_point due = next_moment();
  const time_point now = line().clock().now();
  const time_point start = now - due > longest_catch_up ? now : due;
  if (line().is_sending(this) || line().carrier_at(start)) return;
  if (replies_due_.empty() || replies_due_.begin()->first > due) {
    burst(start);
    return;
  }
  for (transmission& each : replies_due_.begin()->second) {
    line().send(*this, std::move(each), start);
  }
  replies_due_.erase(replies_due_.begin());
  last_frame_ = frame_type::reply;
}

void device_link::burst(time_point start) {
  instrument* const burster = devices_.burster();
  if (burster == nullptr) {
    burst_due_ = time_point::max();
  } else if (auto frame = burst_frame(*burster, named_in_burst_, start)) {
    line().send(*this, {std::move(*frame)}, start);
    last_frame_ = frame_type::burst;
    return;
  } else {
    // Nothing is due yet. It looks again midway between the moments at which masters' timers end.
    const time_point first_look = quiet_since_ + timing::link_grant / 2;
    const auto looks = (start - first_look + timing::link_grant) / timing::link_grant;
    burst_due_ = first_look + looks * timing::link_grant;
  }
  timer_->expire_at(next_moment());
}

}  // namespace hart::sim::detail
