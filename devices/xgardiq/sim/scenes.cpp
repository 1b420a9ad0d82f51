#include <hart/sim/xgardiq.hpp>

#include "sim/scene.hpp"

namespace hart::sim::detail {

std::unique_ptr<instrument> make_xgardiq(polling_address address, std::string_view scene) {
  check_scene(scene, {"alarm", "fault", "technician", "locked", "oxygen"});
  auto made = std::make_unique<xgardiq_device>(scene == "oxygen" ? xgardiq_sensor::oxygen
                                                                 : xgardiq_sensor::methane);
  made->set_poll_address(address);
  made->settings().device_id = address.number + 1;
  made->settings().tag = fmt::format("GD-{}", 101 + address.number);
  if (scene == "alarm") made->apply_gas(45);
  if (scene == "fault") made->raised().hardware.set(xgardiq::hardware_flag::sensor_failure);
  if (scene == "locked") made->protect(password{"simulated"});
  if (scene == "technician" || scene == "locked") {
    made->drift(0.5F, 0.9F);
    made->send_technician();
  }
  return made;
}

}  // namespace hart::sim::detail
