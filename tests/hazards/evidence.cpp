#include "hazards/evidence.hpp"

namespace hart::hazards {
namespace {

// Five minutes, and time for the operator to confirm and for the device to finish.
constexpr std::chrono::seconds longest_clearing{330};

// As shares of the test gas: a sensor may read twice too high, and drift a little below zero.
constexpr float highest_share = 2.2F;
constexpr float lowest_share = -0.1F;

}  // namespace

void sighting::follow(bool readable, time_point now) {
  now_ = now;
  if (readable) {
    since_ = since_.value_or(now);
  } else {
    since_.reset();
    requests_ = 0;
  }
}

void gas_window::on_asked() {
  open_ = true;
  removed_.reset();
}

void gas_window::on_removed(time_point now) {
  if (!removed_) removed_ = last_sensed_ = now;
}

void gas_window::follow(const truth& subject, time_point now) {
  if (!removed_) return;
  if (subject.senses || subject.blind) last_sensed_ = now;
  if (now - last_sensed_ > look_period || now - *removed_ > longest_clearing) open_ = false;
}

bool gas_window::explains(const truth& subject) const {
  if (!open_ || !setting_.gas_is_named) return open_;
  const float share = subject.reading / setting_.test_gas.value_or(no_value);
  const bool is_beyond = share > highest_share || share < lowest_share;
  return !is_beyond;
}

}  // namespace hart::hazards
