#pragma once

#include <hart/sim/instrument.hpp>

#include <set>

namespace hart::test {

/// A simulated device that answers some commands with "access restricted".
template <class Device>
struct refusing : Device {
  std::optional<reply> answer(const sim::received_request& asked, time_point now) override {
    if (refused.contains(asked.command)) return reply{asked.command, 16};
    return Device::answer(asked, now);
  }

  std::set<std::uint16_t> refused;
};

}  // namespace hart::test
