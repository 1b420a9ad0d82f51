#pragma once

#include <hart/modbus/frame.hpp>
#include <hart/model/scheduler.hpp>
#include <hart/transport/serial_settings.hpp>

namespace hart::sim {

/// The application layer of a simulated Modbus unit. Its `modbus_bus` does framing and timing.
class modbus_instrument {
 public:
  virtual ~modbus_instrument() = default;

  /// The address of the channel that is on the bus.
  [[nodiscard]] virtual modbus::unit_address unit() const = 0;

  /// The speed and format of that channel. It hears nothing at any other.
  [[nodiscard]] virtual serial_settings line() const = 0;

  /// Carries out a request that bears its address or is broadcast. Empty means silence. The reply
  /// goes out from the address and with the settings that it had beforehand.
  virtual std::optional<reply> answer(const modbus::frame_view& request, time_point now) = 0;

  /// Something on the bus failed its CRC.
  virtual void on_damaged_frame() {}
};

}  // namespace hart::sim
