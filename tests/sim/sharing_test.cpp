#include <hart/model/virtual_clock.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/loop.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace hart {
namespace {

using namespace std::chrono_literals;

constexpr duration start_up = 2s;

struct sharing_case {
  const char* name;
  duration length;
  unsigned bursting_revision;  ///< 0 for no bursts. From HART 7, bursts keep to a period.
  duration longest_wait;       ///< Between two replies to a master, beyond its own pause.
  duration primary_pause{};
  duration secondary_pause{};
  std::uint32_t secondary_asks = 1;    ///< A device id. The bursting device has 1.
  const char* burst_period = nullptr;  ///< The data of command 103.
};

void PrintTo(const sharing_case& shown, std::ostream* out) { *out << shown.name; }

struct waiting {
  void served(time_point now) { longest = std::max(longest, now - std::exchange(last, now)); }

  time_point last{start_up};
  duration longest{};
};

// What the wire shows after start-up.
struct observer {
  void see(const sim::wire_frame& sent) {
    if (sent.end < time_point{start_up}) return;
    if (sent.collided) {
      ++collisions;
      return;
    }
    const frame_view frame = *inspect_frame(sent.content).frame();
    if (frame.type() == frame_type::burst) bursts.served(sent.end);
    if (frame.type() == frame_type::reply && frame.response_code() == 0) {
      (frame.master() == master_role::primary ? primary : secondary).served(sent.end);
    }
  }

  int collisions = 0;
  waiting primary;
  waiting secondary;
  waiting bursts;
};

sim::polling_master master_for(master_role role, std::uint32_t device_id, duration pause) {
  return {role, make_unique_id(0xFD01, device_id), {3, {}, effect::read}, pause};
}

class TwoMasters : public testing::TestWithParam<sharing_case> {};

TEST_P(TwoMasters, ShareTheLoopWithoutCollisionOrStarvation) {
  const sharing_case& given = GetParam();
  virtual_clock clock;
  sim::loop wire{clock};
  auto& first = wire.add<sim::generic_device>(sim::generic_options{
      .hart_revision = given.bursting_revision == 0 ? 7 : given.bursting_revision});
  wire.add<sim::generic_device>(sim::generic_options{.device_id = 2, .address = {1}});
  if (given.burst_period != nullptr) first.answer({103, from_hex(given.burst_period)}, clock.now());
  if (given.bursting_revision != 0) first.answer({109, from_hex("01")}, clock.now());

  observer seen;
  wire.watch([&seen](const sim::wire_frame& sent) { seen.see(sent); });
  wire.add_master(master_for(master_role::primary, 1, given.primary_pause));
  wire.add_master(master_for(master_role::secondary, given.secondary_asks, given.secondary_pause));
  clock.advance(given.length);
  for (waiting* each : {&seen.primary, &seen.secondary, &seen.bursts}) each->served(clock.now());

  EXPECT_EQ(seen.collisions, 0);
  EXPECT_LE((seen.primary.longest - given.primary_pause) / 1ms, given.longest_wait / 1ms);
  EXPECT_LE((seen.secondary.longest - given.secondary_pause) / 1ms, given.longest_wait / 1ms);
  if (given.bursting_revision != 0) {
    EXPECT_LE(seen.bursts.longest / 1ms, given.longest_wait / 1ms);
  }
}

// A request, the delay and a reply to command 3 are 14 + 2 + 40 characters, and a burst of command
// 1 is 21. So a round of both masters takes 1.027 s, and 1.412 s with a burst after each.
INSTANTIATE_TEST_SUITE_P(
    , TwoMasters,
    testing::Values(sharing_case{"AnHourWithABurstingDevice", 1h, 5, 1412ms},
                    sharing_case{"AnHourWithoutBursts", 1h, 0, 1027ms},
                    sharing_case{"Multidrop", 3min, 5, 1412ms, {}, {}, 2},
                    sharing_case{"BothPausing", 10min, 0, 1200ms, 1013ms, 1709ms},
                    sharing_case{"BothPausingBetweenBursts", 5min, 5, 2s, 1013ms, 1709ms},
                    // While no burst is due the primary's shorter RT1 wins, and the secondary
                    // has the turn after every second burst. The periods are 1 s and 4 s.
                    sharing_case{"Hart7Bursts", 3min, 7, 3100ms},
                    sharing_case{"SlowBursts", 5min, 7, 11s, {}, {}, 1, "00 0001F400 0001F400"}),
    testing::PrintToStringParamName{});

}  // namespace
}  // namespace hart
