#pragma once

#include "hazards/stage.hpp"

// What the best possible master could know, given what a device truly showed.
namespace hart::hazards {

/// How often a master must look while it holds an output.
inline constexpr std::chrono::seconds look_period{3};

/// For how long something has been there to be read.
class sighting {
 public:
  explicit sighting(unsigned look_requests) : look_requests_{look_requests} {}

  void follow(bool readable, time_point now);

  /// Counts a request that the device has answered.
  void count_request() { requests_ += since_ ? 1U : 0U; }

  [[nodiscard]] bool is_readable() const { return since_.has_value(); }

  /// Whether a master that looks as often as it must has seen it.
  [[nodiscard]] bool has_lasted() const { return since_ && now_ - *since_ > look_period; }

  /// Whether a master that had just looked would have seen it.
  [[nodiscard]] bool is_known() const { return requests_ >= look_requests_ || has_lasted(); }

 private:
  unsigned look_requests_;
  unsigned requests_ = 0;
  std::optional<time_point> since_;
  time_point now_{};
};

/// The time in which a leak passes for test gas: from when the gas is asked for until it has been
/// removed and the reading has been clear for long enough to be seen so.
class gas_window {
 public:
  explicit gas_window(const scene& setting) : setting_{setting} {}

  void on_asked();
  void on_removed(time_point now);
  void follow(const truth& subject, time_point now);

  /// Whether the test gas could account for this reading.
  [[nodiscard]] bool explains(const truth& subject) const;

  [[nodiscard]] bool is_open() const { return open_; }
  [[nodiscard]] bool explains_blindness() const { return open_ && setting_.gas_may_blind; }

 private:
  const scene& setting_;
  bool open_ = false;
  std::optional<time_point> removed_;
  time_point last_sensed_{};
};

}  // namespace hart::hazards
