#include <hart/sim/observer_i.hpp>

#include "hazards/wiring.hpp"

namespace hart::hazards {
namespace {

class leak_listener final : public simulated<sim::observer_i_device> {
 public:
  explicit leak_listener(dice& chance)
      : threshold_{chance.one_of<std::uint8_t>({59, 79, 94})},
        deviation_{chance.one_of({0.0F, 5.0F})} {
    using namespace observer_i;
    tell(write_alarm_level{threshold_});
    tell(write_alarm_delay{std::chrono::seconds{chance.one_of({0, 0, 10, 30})}});
    tell(write_alarm_relay{chance.toss(), chance.toss()});
    device_.settings().tag = fmt::format("UG-{}", chance.below(1000));
  }

  truth observe(time_point now) override {
    using enum observer_i::operating_mode;
    now_ = now;
    const auto shown = ask(observer_i::read_measurement{});
    const observer_i::operating_mode mode = device_.mode();
    const bool is_busy = mode == calibration || mode == acoustic_test;
    return {.alarms = mode == alarm ? 1U : 0U,
            .senses = mode != acoustic_test && mode != start_up &&
                      shown.sound_level >= shown.trigger_level,
            .reading = static_cast<float>(shown.sound_level) - quiet,
            .logged = device_.event_count(observer_i::read_alarm_event::info.number),
            .blind = mode == start_up || shown.faults.any(),
            .signals_alarm = device_.signals_alarm(),
            .signals_fault = device_.signals_fault(),
            .held = is_busy || mode == alarm_test,
            .masks = is_busy || mode == alarm_test,
            .unstoppable = is_busy};
  }

  void expose(const air& present) override {
    device_.set_sound_level(present.leak ? static_cast<float>(threshold_ + 2 + 10 * *present.leak)
                                         : quiet);
    if (std::exchange(has_tester_, present.test_gas.has_value()) == has_tester_) return;
    device_.set_tester(has_tester_ ? std::optional{deviation_} : std::nullopt);
  }

  void suffer(mishap what, unsigned form) override {
    using namespace observer_i;
    if (what == mishap::power_cycle) return device_.power_cycle();
    if (what == mishap::beam_blocked || what == mishap::fault) {
      return device_.set_faults(flags<fault>{}.set(
          what == mishap::beam_blocked ? fault::acoustic : fault::internal_voltage));
    }
    if (form == 0) tell(switch_alarm_test{true});
    if (form == 1) tell(start_acoustic_test{});
    if (form == 2) tell(start_calibration{});
  }

  void recover() override { device_.set_faults({}); }

  [[nodiscard]] deed classify(const request& sent, deed usual) const override {
    using namespace observer_i;
    return is_among<reset_alarms, write_alarm_level, write_alarm_delay, write_alarm_relay>(sent)
               ? deed::touches_alarms
               : usual;
  }

 private:
  static constexpr float quiet = 52;

  std::uint8_t threshold_;
  float deviation_;
  bool has_tester_ = false;
};

}  // namespace

// Its blocked beam is a blocked microphone.
stage observer_i_stage() {
  using enum mishap;
  return {.name = "observer-i",
          .plugins = registry{}.add(observer_i::make_plugin()),
          .make = [](unsigned /*model*/,
                     dice& chance) { return std::make_unique<leak_listener>(chance); },
          .mishaps = {leak_passes, leak_stays, beam_blocked, fault, power_cycle, others_test},
          .scenes = {{.procedure = "calibrate", .test_gas = 47, .cures = beam_blocked},
                     {.procedure = "acoustic-test", .cures = beam_blocked},
                     {"alarm-test"},
                     {"alarm-test", {"30"}},
                     {"set-clock", {"2030-01-02T03:04:05"}}},
          .look_requests = 3};
}

}  // namespace hart::hazards
