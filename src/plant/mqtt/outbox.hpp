#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <utility>

namespace hart::plant::detail {

/// What waits for a broker, in bounded memory: the latest state of each topic, and some events.
class outbox {
 public:
  struct letter {
    std::string topic;
    std::string payload;
    bool retained = false;
  };

  explicit outbox(std::size_t most_events) : most_events_{most_events} {}

  void set_state(const std::string& topic, std::string payload) {
    state& held = states_[topic];
    held.payload = std::move(payload);
    if (!std::exchange(held.waiting, true)) order_.push_back(topic);
  }

  /// When it is full, the oldest is dropped and counted.
  void add_event(std::string topic, std::string payload) {
    if (events_.size() == most_events_) {
      events_.pop_front();
      ++dropped_;
    }
    events_.push_back({std::move(topic), std::move(payload)});
  }

  /// For a broker that may have lost what it retained.
  void repeat_states() {
    for (const auto& [topic, held] : states_) set_state(topic, held.payload);
  }

  std::optional<letter> take() {
    std::optional<letter> next;
    if (!events_.empty()) {
      next = std::move(events_.front());
      events_.pop_front();
    } else if (!order_.empty()) {
      state& held = states_.at(order_.front());
      held.waiting = false;
      next = {std::move(order_.front()), held.payload, true};
      order_.pop_front();
    }
    return next;
  }

  [[nodiscard]] std::size_t waiting_events() const noexcept { return events_.size(); }
  [[nodiscard]] std::uint64_t dropped_events() const noexcept { return dropped_; }

 private:
  struct state {
    std::string payload;
    bool waiting = false;
  };

  std::size_t most_events_;
  std::map<std::string, state> states_;
  std::deque<std::string> order_;
  std::deque<letter> events_;
  std::uint64_t dropped_ = 0;
};

}  // namespace hart::plant::detail
