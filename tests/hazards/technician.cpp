#include "hazards/technician.hpp"

#include "hazards/account.hpp"

namespace hart::hazards {
namespace {

constexpr std::array calls_for_gas{"Apply ", "Flash the test lamp", "Put the test gas"};
constexpr std::array calls_for_removal{"Remove ", "Switch the lamp off", "remove the tester",
                                       "Keep the tester switched off"};

// For a reading to steady, before the technician confirms.
constexpr std::chrono::seconds settling_time{6};

}  // namespace

technician::technician(scheduler& clock, workplace& site, bool attends, duration pace)
    : attendant{site_key},
      clock_{clock},
      site_{site},
      attends_{attends},
      pace_{pace},
      valve_{clock.make_timer([this] { site_.set_test_gas(wants_gas_); })} {}

void technician::report(const progress& step) noexcept {
  if (!step.transient) hear(step.message);
}

task<> technician::perform(std::string instruction) {
  if (!attends_) co_await attendant::perform(instruction);
  hear(instruction);
  co_await sleep_for(clock_, wants_gas_ ? pace_ + settling_time : pace_);
}

task<float> technician::measure(std::string question, std::string unit) {
  if (!attends_) co_await attendant::measure(question, unit);
  hear(question);
  co_await sleep_for(clock_, pace_);
  co_return site_.measure(question);
}

void technician::hear(std::string_view words) {
  site_.on_told(words);
  const auto is_said = [words](const char* call) { return says(words, call); };
  if (std::ranges::any_of(calls_for_gas, is_said)) {
    site_.on_gas_asked_for();
    turn_gas(true);
  } else if (std::ranges::any_of(calls_for_removal, is_said)) {
    turn_gas(false);
  }
}

void technician::turn_gas(bool on) {
  if (std::exchange(wants_gas_, on) != on) valve_->expire_at(clock_.now() + pace_);
}

}  // namespace hart::hazards
