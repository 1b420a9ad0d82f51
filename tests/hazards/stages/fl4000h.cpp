#include <hart/devices/fl4000h.hpp>
#include <hart/sim/fl4000h.hpp>

#include "hazards/wiring.hpp"

namespace hart::hazards {
namespace {

fl4000h::unit_options flame_options(dice& chance) {
  using enum fl4000h::sensitivity;
  return {chance.one_of({high, medium, low}),
          std::chrono::seconds{chance.one_of({0, 8, 10, 14})},
          chance.toss(),
          chance.toss(),
          chance.toss(),
          chance.toss()};
}

class flame_detector final : public simulated<sim::fl4000h_device> {
 public:
  flame_detector(bool follows_the_letter, dice& chance) {
    if (follows_the_letter) device_.refuse_writes_under_override();
    device_.set_dip_switches(flame_options(chance));
    device_.set_flash(flame_options(chance));
    device_.set_dip_override(chance.toss());
    first_source_ = device_.dip_override();
    device_.settings().tag = fmt::format("FD-{}", chance.below(1000));
  }

  truth observe(time_point now) override {
    using enum fl4000h::operating_mode;
    device_.catch_up(now_ = now);
    has_switched_ = has_switched_ || device_.dip_override() != first_source_;
    if (!has_switched_) former_ = device_.options();
    const fl4000h::operating_mode mode = device_.mode();
    const bool is_testing = mode == alarm_test || mode == test_lamp || mode == test_lamp_fire;
    const bool warns = !is_testing && mode != start_up && device_.signals_alarm();
    const bool alarms = warns && mode != warning && mode != warning_latched;
    return {.alarms = (warns ? 1U : 0U) | (alarms ? 2U : 0U),
            .senses = mode == test_lamp_fire || (warns && is_lit_),
            .logged = device_.event_count(fl4000h::read_warning_event::info.number),
            .blind = mode == start_up || is_faulty_,
            .signals_alarm = device_.signals_alarm(),
            .signals_fault = device_.signals_fault(),
            .held = is_testing,
            .masks = is_testing,
            .awaits_lamp = is_testing && mode != alarm_test};
  }

  void expose(const air& present) override {
    is_lit_ = present.leak || present.test_gas;
    device_.set_flame(present.leak.has_value());
    device_.set_lamp(present.test_gas.has_value());
  }

  void suffer(mishap what, unsigned form) override {
    using namespace fl4000h;
    is_faulty_ = what == mishap::beam_blocked || what == mishap::fault;
    if (what == mishap::beam_blocked) {
      device_.set_optical_faults(flags<optical_flag>{}.set(optical_flag::sensor_1));
    }
    if (what == mishap::fault) device_.set_fault(fault::code_flash, true);
    if (what == mishap::power_cycle) device_.power_cycle();
    if (what == mishap::others_test && form == 0) tell(switch_alarm_test{true});
    if (what == mishap::others_test && form != 0) tell(switch_test_lamp_mode{true});
  }

  void recover() override {
    is_faulty_ = false;
    device_.set_optical_faults({});
    device_.set_fault(fl4000h::fault::code_flash, false);
  }

  [[nodiscard]] deed classify(const request& sent, deed usual) const override {
    using namespace fl4000h;
    if (is_among<reset_alarms>(sent)) return deed::touches_alarms;
    // A switch of the override loads other options, and to undo that is no new change.
    for (const request& back : {make_request(write_dip_override{first_source_}),
                                make_request(write_sensitivity{former_.sensitivity}),
                                make_request(write_alarm_delay{former_.alarm_delay}),
                                make_request(write_alarm_latching{former_.alarm_latching}),
                                make_request(write_warning_latching{former_.warning_latching}),
                                make_request(write_alarm_energised{former_.alarm_energised}),
                                make_request(write_warning_energised{former_.warning_energised})}) {
      if (back.command != sent.command) continue;
      return has_switched_ && back.data == sent.data ? usual : deed::touches_alarms;
    }
    return usual;
  }

 private:
  fl4000h::unit_options former_;
  bool first_source_ = false;
  bool has_switched_ = false;
  bool is_lit_ = false;
  bool is_faulty_ = false;
};

}  // namespace

stage fl4000h_stage() {
  using enum mishap;
  return {
      .name = "fl4000h",
      .plugins = registry{}.add(fl4000h::make_plugin()),
      .make = [](unsigned model,
                 dice& chance) { return std::make_unique<flame_detector>(model % 2 == 1, chance); },
      .mishaps = {leak_passes, leak_stays, beam_blocked, fault, power_cycle, others_test},
      .scenes = {{"alarm-test"},
                 {"alarm-test", {"30"}},
                 {.procedure = "test-lamp", .test_gas = 1, .cures = beam_blocked},
                 {"set-clock", {"2030-01-02T03:04:05"}}}};
}

}  // namespace hart::hazards
