#include <hart/model/guard.hpp>

#include "excalibur_7000/parts.hpp"

#include <algorithm>
#include <cmath>

namespace hart::excalibur_7000 {
namespace {

// Shares of the maximum level.
constexpr float least_span = 0.05F;
constexpr float least_rise = 0.005F;  // Of the reading, whose scale may still be far out.
constexpr float near_enough = 0.1F;
constexpr float steady_band = 0.001F;
constexpr float rounding_slack = 1e-6F;

constexpr std::chrono::seconds steady_time{10};

class two_point_trim {
 public:
  two_point_trim(guard& watch, level_trim asked)
      : watch_{watch},
        device_{watch.device()},
        staff_{watch.staff()},
        low_{asked.low},
        high_{asked.high} {}

  task<level_trim::outcome> run() {
    sensor_ = co_await device_.execute(read_variable_information{variable::level});
    if (const std::string fault = fault_in_levels(); !fault.empty()) {
      throw error{errc::invalid_value, fault};
    }
    co_await establish("low", low_, -std::numeric_limits<float>::infinity());
    co_await trim(trim_low_level{sensor_.unit, *low_}, "the low point may have been trimmed");
    const std::string low_is_done = fmt::format("the low point is trimmed to {}", shown(*low_));
    note(low_is_done);
    staff_.report({fmt::format("The low point is trimmed to {}.", shown(*low_)), 0.5});

    const float at_low = co_await present_level();
    co_await establish("high", high_, at_low);
    const float at_high = co_await present_level();
    if (!(at_high - at_low >= least_rise * sensor_.upper_limit)) {
      throw error{errc::procedure_failed,
                  fmt::format("the level has not risen: it read {} at the low point, and reads {}",
                              shown(at_low), shown(at_high))};
    }
    co_await trim(trim_high_level{sensor_.unit, *high_},
                  low_is_done + ", and the high point may have been");
    note("both points are trimmed");
    const auto status = co_await device_.execute(read_additional_status{});
    if (status.faults.has(fault::calibration_failure)) {
      throw error{errc::procedure_failed, "the device reports a calibration failure"};
    }
    staff_.report({fmt::format("The high point is trimmed to {}.", shown(*high_)), 1});
    co_return level_trim::outcome{sensor_.unit, *low_, *high_};
  }

 private:
  void note(std::string_view changed) {
    watch_.if_it_fails(
        fmt::format("So far {}: run level-trim again before relying on the level.", changed));
  }

  [[nodiscard]] std::string shown(float level) const {
    return fmt::format("{:g} {}", level, symbol_of(sensor_.unit));
  }

  // A level that is not known yet counts as the best that it could be.
  [[nodiscard]] std::string fault_in_levels() const {
    const float maximum = sensor_.upper_limit;
    const float low = low_.value_or(0);
    const float high = high_.value_or(maximum);
    if (low < 0 || high > maximum) {
      return fmt::format("a level must lie between 0 and the maximum level, {}", shown(maximum));
    }
    if (high - low >= (least_span - rounding_slack) * maximum) return {};
    return fmt::format("high must be at least {} above low: 5 % of the maximum level, {}",
                       shown(least_span * maximum), shown(maximum));
  }

  task<float> present_level() {
    const read_variable_values level_only{{variable::level}};
    const auto values = co_await device_.execute(level_only);
    co_return values.slots[0].value;
  }

  task<> establish(std::string_view point, std::optional<float>& level, float risen_from) {
    if (!staff_.present()) {
      co_await wait_for_level(*level, risen_from + (*high_ - *low_) / 2);
      co_return;
    }
    auto filling = staff_.perform(
        level ? fmt::format("Bring the level to {}, and let it settle.", shown(*level))
              : fmt::format("Bring the vessel to a known {} level, and let it settle.", point));
    co_await filling;
    while (!level) {
      auto asking =
          staff_.measure(fmt::format("What is the {} level?", point), symbol_of(sensor_.unit));
      level = co_await asking;
      if (std::string fault = fault_in_levels(); !fault.empty()) {
        staff_.report({std::move(fault)});
        level.reset();
      }
    }
  }

  task<> wait_for_level(float wanted, float at_least) {
    const float maximum = sensor_.upper_limit;
    // Of two close points, one must never be taken for the other.
    const float tolerance = std::min(near_enough * maximum, (*high_ - *low_) / 2);
    // A damped reading creeps long after it looks still.
    const auto hold = steady_time + float_seconds{std::fmax(sensor_.damping.count(), 0.0F)};
    staff_.report({fmt::format("Waiting for the level to settle near {}.", shown(wanted))});
    float settled_at = no_value;
    time_point since{};
    for (;;) {
      const float level = co_await present_level();
      staff_.report(
          {.message = fmt::format("The level reads {}.", shown(level)), .transient = true});
      if (!(std::abs(level - settled_at) <= steady_band * maximum)) {
        settled_at = level;
        since = device_.clock().now();
      }
      const bool there = level >= at_least && std::abs(level - wanted) < tolerance;
      if (there && device_.clock().now() - since >= hold) co_return;
      co_await sleep_for(device_.clock(), std::chrono::seconds{1});
    }
  }

  // No command reads a calibration point, so a lost reply leaves the outcome unknown.
  template <command Trim>
  task<> trim(Trim point, std::string if_unknown) {
    // Hours may have passed, in which someone may have switched the controller on.
    co_await watch_.look();
    const auto status = co_await device_.execute(read_additional_status{});
    if (status.faults.has(fault::pfm_failure)) {
      throw error{errc::procedure_failed, "the level signal (the PFM input) has failed"};
    }
    const auto sent = co_await attempt(device_.execute(point));
    const errc code = sent.error().code();
    if (code == errc::outcome_unknown || code == errc::malformed_reply) note(if_unknown);
    sent.value();
  }

  guard& watch_;
  session& device_;
  attendant& staff_;
  std::optional<float> low_;
  std::optional<float> high_;
  response<read_variable_information::reply> sensor_;
};

task<level_trim::outcome> trim_at_two_levels(guard& watch, level_trim asked) {
  two_point_trim steps{watch, asked};
  co_return co_await steps.run();
}

}  // namespace

task<level_trim::outcome> level_trim::run(session& device, attendant& staff) const {
  if (!staff.present() && (!low || !high)) {
    throw error{errc::invalid_value, "nobody can be asked for the levels: give low and high"};
  }
  co_return co_await under_guard(device, staff, info, trim_at_two_levels, *this);
}

}  // namespace hart::excalibur_7000
