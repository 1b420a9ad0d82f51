#include "sim/device_state.hpp"

namespace hart::sim {
namespace {

using detail::device_state;

constexpr std::chrono::sys_days clock_epoch{std::chrono::year{1900} / 1 / 1};
constexpr std::chrono::seconds single_squawk{2};

void change_lock(device_state& state, lock_mode wanted) {
  const lock_mode strongest =
      state.settings.hart_revision >= 7 ? lock_mode::all : lock_mode::permanent;
  if (wanted > strongest) device_state::refuse(10);
  if (state.lock != lock_mode::unlock && state.locked_by_primary != state.from_primary) {
    device_state::refuse(response_code::access_restricted);
  }
  state.lock = wanted;
  state.locked_by_primary = state.from_primary;
}

flags<lock_flag> lock_state(const device_state& state) {
  if (state.lock == lock_mode::unlock) return {};
  return flags<lock_flag>{}
      .set(lock_flag::locked)
      .set(lock_flag::permanent, state.lock != lock_mode::temporary)
      .set(lock_flag::by_primary_master, state.locked_by_primary)
      .set(lock_flag::configuration_locked, state.lock == lock_mode::all);
}

time_point end_of_squawk(squawk_mode mode, time_point now) {
  if (mode == squawk_mode::once) return now + single_squawk;
  return mode == squawk_mode::on ? time_point::max() : time_point::min();
}

void check_clock_request(const write_clock& asked) {
  if (asked.mode > clock_mode::set) device_state::refuse(response_code::invalid_selection);
  if (asked.mode != clock_mode::set) return;
  if (!asked.time.date.ok()) device_state::refuse(9);
  if (asked.time.time.since_midnight >= std::chrono::days{1})
    device_state::refuse(response_code::too_large);
}

}  // namespace

date_time generic_device::device_time() const {
  const duration running = now() - state_->clock_moment.value_or(now());
  const ticks since_epoch = state_->clock + std::chrono::floor<ticks>(running);
  const auto days = std::chrono::floor<std::chrono::days>(since_epoch);
  return {clock_epoch + days, {since_epoch - days}};
}

void generic_device::set_device_time(const date_time& time) {
  state_->clock = std::chrono::sys_days{time.date} - clock_epoch + time.time.since_midnight;
  state_->clock_moment = state_->now;
  state_->clock_last_set = time;
}

bool generic_device::squawking() const { return now() < state_->squawk_until; }

void generic_device::arm_for_finding(bool armed) { state_->findable = armed; }

void generic_device::add_management_commands() {
  device_state& state = *state_;

  on<self_test>([] {}, {.guard = guard::lock});
  on<reset_device>([&] { state.reset_pending = true; }, {.guard = guard::lock});
  on<write_reply_preambles>([&](const write_reply_preambles& asked) {
    state.settings.reply_preambles = asked.preambles;
    return asked;
  });
  on<lock_device>(
      [&](const lock_device& asked) {
        change_lock(state, asked.mode);
        return asked;
      },
      {.guard = guard::none, .check_limits = false});
  on<squawk>(
      [&, this](squawk asked) {
        const squawk_mode mode = asked.mode.value_or(squawk_mode::once);
        state.squawk_until = end_of_squawk(mode, now());
        if (state.settings.hart_revision >= 7) asked.mode = mode;
        return asked;
      },
      {.guard = guard::none, .known_bytes = state.settings.hart_revision >= 7 ? 1U : 0U});
  on<find_device>([&] {
    if (!state.findable) stay_silent();
    return state.identify();
  });
  on<read_lock_state>([&] { return read_lock_state::reply{lock_state(state)}; });
  on<write_clock>(
      [this](const write_clock& asked) {
        check_clock_request(asked);
        if (asked.mode == clock_mode::set) {
          state_->check_guard(guard::write_protection);
          set_device_time(asked.time);
        }
        return write_clock::reply{asked.mode, device_time()};
      },
      {.guard = guard::none, .check_limits = false});
  on<read_clock>([&, this] {
    return read_clock::reply{device_time(), state.clock_last_set.value_or(date_time{clock_epoch}),
                             flags<clock_flag>{}
                                 .set(clock_flag::non_volatile)
                                 .set(clock_flag::never_set, !state.clock_last_set)};
  });
  on<read_link_statistics>([&] { return state.statistics; });
  on<flush_delayed_responses>([] {}, {.guard = guard::none});
}

}  // namespace hart::sim
