#include <hart/sim/observer_i.hpp>

#include "sim/scene.hpp"

namespace hart::sim::detail {

std::unique_ptr<instrument> make_observer_i(polling_address address, std::string_view scene) {
  using namespace observer_i;
  using std::chrono::hours;
  check_scene(scene, {"alarm", "fault", "tester"});
  const unsigned serial = address.number + 1;
  auto made = std::make_unique<observer_i_device>(
      generic_options{.device_id = serial,
                      .address = address,
                      .tag = fmt::format("UGLD-{}", serial),
                      .long_tag = fmt::format("Simulated leak detector {}", serial)});
  made->log_event(read_calibration_event::info.number, {0x05}, hours{650});
  made->log_event(read_fault_event::info.number, {0x00, 0x01}, hours{300});
  made->log_event(read_alarm_event::info.number, {0x00, 88}, hours{77});
  made->log_event(read_maintenance_event::info.number, {0, 0, 0x00, 0x04}, hours{14});
  if (scene == "alarm") made->set_sound_level(96);
  if (scene == "fault") {
    made->set_test_level(55);
    made->set_faults(flags<observer_i::fault>{}.set(observer_i::fault::acoustic));
  }
  if (scene == "tester") made->set_tester(4);
  return made;
}

}  // namespace hart::sim::detail
