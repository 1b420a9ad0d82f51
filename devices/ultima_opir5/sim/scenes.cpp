#include <hart/sim/ultima_opir5.hpp>

#include "sim/scene.hpp"

namespace hart::sim::detail {

std::unique_ptr<modbus_instrument> make_ultima_opir5(modbus::unit_address address,
                                                     std::string_view scene) {
  using namespace std::chrono_literals;
  using log = ultima_opir5_device::log;
  check_scene(scene, {"alarm", "fault", "gas", "single"});
  auto made = std::make_unique<ultima_opir5_device>(address);
  made->log_event(log::calibration, 1, 720h);
  made->log_event(log::maintenance, 0, 719h + 40min);
  made->log_event(log::fault, 0x0004, 190h + 5min);
  made->log_event(log::warning, 0, 31h + 12min + 8s);
  made->log_event(log::alarm, 0, 31h + 12min);

  if (scene == "alarm") made->set_gas(64, 106);
  if (scene == "fault")
    made->set_faults(flags<ultima_opir5::fault>{}.set(ultima_opir5::fault::beam_block));
  if (scene == "gas") made->attend_with_gas();
  made->refuse_block_reads(scene == "single");
  return made;
}

}  // namespace hart::sim::detail
