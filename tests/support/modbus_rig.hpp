#pragma once

#include <hart/sim/modbus_bus.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {

/// The same for a Modbus instrument.
template <std::derived_from<sim::modbus_instrument> Instrument>
struct rig<Instrument> : basic_rig<Instrument, sim::modbus_bus, modbus::client> {
  using basic_rig<Instrument, sim::modbus_bus, modbus::client>::basic_rig;

  void on_request(std::function<void()> hook) {
    this->wire.watch([this, hook = std::move(hook)](const modbus::frame_view& sent) {
      this->last_request.assign(sent.data.begin(), sent.data.end());
      this->last_request.push_back(sent.function);
      hook();
    });
  }
};

template <class Instrument>
using modbus_rig = rig<Instrument>;

}  // namespace hart::test
