#include <hart/devices/fl4000h/logs.hpp>
#include <hart/sim/fl4000h.hpp>

#include "sim/scene.hpp"

namespace hart::sim::detail {

std::unique_ptr<instrument> make_fl4000h(polling_address address, std::string_view scene) {
  using namespace fl4000h;
  using namespace std::chrono_literals;
  check_scene(scene, {"alarm", "fault", "lamp", "latching", "dip"});
  auto made = std::make_unique<fl4000h_device>(address);
  made->log_event(read_fault_event::info.number,
                  {static_cast<std::uint8_t>(fault_cause::optical_fault)}, 211h + 17min);
  made->log_event(read_warning_event::info.number, {}, 57h + 42min + 10s);
  made->log_event(read_alarm_event::info.number, {}, 57h + 42min);

  if (scene == "alarm") {
    made->set_dip_switches({.alarm_delay = 0s});
    made->set_flame(true);
  }
  if (scene == "fault") made->set_optical_faults(flags<optical_flag>{}.set(optical_flag::sensor_3));
  if (scene == "lamp") made->attend_with_lamp();
  if (scene == "latching")
    made->set_dip_switches({.alarm_latching = true, .warning_latching = true});
  if (scene == "dip") made->set_dip_switches({});
  return made;
}

}  // namespace hart::sim::detail
