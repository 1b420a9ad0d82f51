#include "model/guard/lookout.hpp"

#include "model/guard/safety.hpp"

#include <cmath>

namespace hart::detail {
namespace {

// A request that is on the wire delays a look, which must still begin within 3 s of the last.
constexpr std::chrono::seconds look_interval{2};
constexpr std::chrono::milliseconds fresh_span{100};

}  // namespace

std::string why_not_seeing(const safety_state& seen, std::span<const std::string_view> cures) {
  std::vector<condition> uncured = seen.blind;
  std::erase_if(uncured,
                [&](const condition& each) { return std::ranges::count(cures, each.name) != 0; });
  if (!uncured.empty()) return "the detector cannot see. " + in_words(uncured);
  if (!seen.alarms_unknown.empty()) return "the alarms cannot be read. " + seen.alarms_unknown;
  const bool no_reading = std::ranges::any_of(
      seen.gauges, [](const alarm_gauge& each) { return std::isnan(each.level + each.on); });
  return no_reading && seen.blind.empty() ? "the detector gives no reading or no threshold." : "";
}

task<> lookout::await_quiet() {
  while (looking_) {
    auto waiting = wait_for<void>([this](completion<void> done) -> canceller {
      waiting_.push_back(std::move(done));
      return {};
    });
    co_await waiting;
  }
}

task<> lookout::look() {
  co_await await_quiet();
  looking_ = true;
  result<void> looked = co_await attempt_anything(read_state());
  if (looked.error().kind() == error_kind::link_failure) {
    looked = co_await attempt_anything(read_state());
  }
  looking_ = false;
  for (completion<void>& next : std::exchange(waiting_, {})) {
    device_.clock().post([next = std::move(next)] { next({}); });
  }
  looked.value();
  on_look_(judge.real_alarms(state_, ended_));
}

task<> lookout::read_state() {
  began_ = device_.clock().now();
  state_ = co_await device_.safety(has_looked_ ? &state_ : nullptr);
  ended_ = device_.clock().now();
  has_looked_ = fresh_ = true;
}

bool lookout::is_fresh() const { return fresh_ && device_.clock().now() - ended_ <= fresh_span; }

time_point lookout::due() const { return began_ + look_interval; }

}  // namespace hart::detail
