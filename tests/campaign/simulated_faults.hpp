#pragma once

#include <hart/sim/fault.hpp>

#include "campaign/weather.hpp"

#include <array>

namespace hart::campaign {

/// A fault that the simulators can make, under its name in the report.
struct simulated_fault {
  std::string_view name;
  sim::fault_kind kind;
  std::chrono::milliseconds span{};
};

/// Those that suit both protocols.
inline constexpr std::array<simulated_fault, 6> common_faults{{
    {"lost request", sim::fault_kind::lost_request},
    {"lost reply", sim::fault_kind::lost_reply},
    {"damaged request", sim::fault_kind::request_checksum},
    {"damaged reply", sim::fault_kind::reply_checksum},
    {"damaged reply", sim::fault_kind::reply_parity},
    {"busy", sim::fault_kind::busy},
}};

/// A device's resets: each may come before it carries a request out, or before it replies.
class power_supply {
 public:
  explicit power_supply(weather& sky) : sky_{sky} {}

  /// Whether the device is down, or goes down now.
  bool fails(time_point now) {
    if (now >= up_at_ && sky_.strikes("device reset")) {
      up_at_ = now + std::chrono::milliseconds{1} + sky_.up_to(std::chrono::seconds{2});
      sky_.lasts_until(up_at_);
    }
    return now < up_at_;
  }

 private:
  weather& sky_;
  time_point up_at_{};
};

}  // namespace hart::campaign
