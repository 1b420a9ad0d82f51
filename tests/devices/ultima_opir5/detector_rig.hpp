#pragma once

#include <hart/devices/ultima_opir5.hpp>
#include <hart/modbus/session.hpp>
#include <hart/sim/ultima_opir5.hpp>

#include "support/modbus_rig.hpp"

namespace hart::test {

namespace opir = ultima_opir5;
using opir_rig = modbus_rig<sim::ultima_opir5_device>;
using namespace std::chrono_literals;

inline bool is_write(const modbus::frame_view& request) { return request.function == 6; }

/// Carries out each write, but answers it with `exception`.
struct excepting_detector : sim::ultima_opir5_device {
  std::optional<reply> answer(const modbus::frame_view& request, time_point now) override {
    auto answered = ultima_opir5_device::answer(request, now);
    if (answered && is_write(request)) answered = reply{request.function, exception, 0, {}};
    return answered;
  }

  std::uint8_t exception = 5;
};

/// Counts the writes that reach the bus from now on.
inline void count_writes(opir_rig& bench, unsigned& writes) {
  bench.wire.watch(
      [&writes](const modbus::frame_view& request) { writes += is_write(request) ? 1U : 0U; });
}

inline void pass_time(opir_rig& bench, duration span) {
  bench.target.run([span](session& unit) { return sleep_for(unit.clock(), span); });
}

}  // namespace hart::test
