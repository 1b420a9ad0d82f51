#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "sim/scene.hpp"

namespace hart::sim {
namespace {

// A probe that is out of calibration, and someone who fills the tank once its low point is trimmed.
class tank_being_trimmed final : public excalibur_7000_device {
 public:
  explicit tank_being_trimmed(generic_options options) : excalibur_7000_device{std::move(options)} {
    set_probe_error(0.1F, 0.95F);
    set_level(low_level);
  }

 protected:
  void advance_to(time_point moment) override {
    if (!carried_out().empty() &&
        carried_out().back().command == excalibur_7000::trim_low_level::info.number) {
      filling_since_ = moment;
    }
    const float_seconds filling = moment - filling_since_.value_or(moment);
    set_level(std::min(low_level + metres_a_second * filling.count(), high_level));
    excalibur_7000_device::advance_to(moment);
  }

 private:
  static constexpr float low_level = 0.5F;
  static constexpr float high_level = 3.5F;
  static constexpr float metres_a_second = 1;

  std::optional<time_point> filling_since_;
};

}  // namespace

namespace detail {

std::unique_ptr<instrument> make_excalibur_7000(polling_address address, std::string_view scene) {
  check_scene(scene, {"alarm", "fault", "trim"});
  generic_options options = excalibur_7000_device::default_options();
  options.device_id = address.number + 1;
  options.address = address;
  options.tag = fmt::format("LT-{}", 101 + address.number);
  if (scene == "trim") return std::make_unique<tank_being_trimmed>(std::move(options));
  auto made = std::make_unique<excalibur_7000_device>(std::move(options));
  if (scene == "alarm") made->set_level(3.75F);
  made->set_fault(excalibur_7000::fault::pfm_failure, scene == "fault");
  return made;
}

}  // namespace detail
}  // namespace hart::sim
