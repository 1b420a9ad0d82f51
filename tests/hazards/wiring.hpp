#pragma once

#include <hart/sim/generic_device.hpp>
#include <hart/sim/modbus_instrument.hpp>
#include <hart/transport/device.hpp>

#include "hazards/stage.hpp"

namespace hart::hazards {

/// A master that has identified its one device. Requests take as long as they do on a wire.
class connection {
 public:
  virtual ~connection() = default;

  [[nodiscard]] virtual const device& target() const = 0;
};

std::unique_ptr<connection> wire_up(event_loop& clock, sim::instrument& simulated,
                                    const registry& plugins, witness& seeing);
std::unique_ptr<connection> wire_up(event_loop& clock, sim::modbus_instrument& simulated,
                                    const registry& plugins, witness& seeing);

/// A specimen around a simulator.
template <class Simulator>
class simulated : public specimen {
 public:
  std::unique_ptr<connection> connect(event_loop& clock, const registry& plugins,
                                      witness& seeing) override {
    return wire_up(clock, device_, plugins, seeing);
  }

 protected:
  template <class... Arguments>
  explicit simulated(Arguments... arguments) : device_{arguments...} {}

  /// Sends a request as the other master on a HART loop.
  template <command Command>
  std::optional<reply> tell(const Command& typed) {
    const request sent = make_request(typed, device_.settings().hart_revision);
    return device_.answer({sent.command, sent.data, false}, now_);
  }

  /// The same for a read that the device cannot refuse.
  template <command Command>
  typename Command::reply ask(const Command& typed) {
    return decode<typename Command::reply>(tell(typed).value().data);
  }

  Simulator device_;
  time_point now_{};
};

template <command... Commands>
bool is_among(const request& sent) {
  return ((sent.command == Commands::info.number) || ...);
}

}  // namespace hart::hazards
