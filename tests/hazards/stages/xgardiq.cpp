#include <hart/sim/xgardiq.hpp>

#include "hazards/wiring.hpp"

namespace hart::hazards {
namespace {

using sim::xgardiq_sensor;

class gas_detector final : public simulated<sim::xgardiq_device> {
 public:
  gas_detector(xgardiq_sensor sensor, dice& chance)
      : simulated{sensor}, clean_air_{sensor == xgardiq_sensor::oxygen ? 20.9F : 0} {
    using namespace xgardiq;
    const bool oxygen = sensor == xgardiq_sensor::oxygen;
    // As shares of the factory's distance from clean air.
    const float reach = oxygen ? chance.one_of({0.6F, 1.0F}) : chance.one_of({0.2F, 0.5F, 1.0F});
    for (const xgardiq::alarm which : {alarm::first, alarm::second}) {
      alarm_settings set = ask(read_alarm{which});
      set.on_threshold = clean_air_ + reach * (set.on_threshold - clean_air_);
      set.off_threshold = clean_air_ + reach * (set.off_threshold - clean_air_);
      set.on_delay = std::chrono::seconds{chance.one_of({0, 0, 3, 20})};
      set.off_delay = std::chrono::seconds{chance.one_of({0, 0, 8})};
      set.latching = chance.toss();
      set.relay = chance.one_of({relay_rest::energised, relay_rest::de_energised});
      tell(write_alarm{which, set});
    }
    read_thresholds();
    const float first = alarms_[0].on_threshold - clean_air_;
    const float second = alarms_[1].on_threshold - clean_air_;
    leaks_ = {1.4F * first, 1.5F * second, oxygen ? -8 : 0.8F * device_.settings().upper_range};
    tell(write_zero_suppression{chance.one_of({suppression::none, suppression::light})});
    device_.settings().tag = fmt::format("GD-{}", chance.below(1000));
    device_.drift(chance.one_of({0.0F, 0.05F}) * std::abs(first) * (oxygen ? 0.0F : 1.0F), 1);
    has_password_ = chance.toss();
    if (has_password_) device_.protect(site_key);
  }

  truth observe(time_point now) override {
    using enum xgardiq::operation_flag;
    device_.catch_up(now_ = now);
    const auto& requests = device_.carried_out();
    if (is_among<xgardiq::write_alarm>(requests.back())) read_thresholds();
    if (is_among<xgardiq::control_bump_test>(requests.back()) && device_.busy()) {
      is_bump_ = is_bump_ || requests.back().data.at(0) != 0;
    }
    is_bump_ = is_bump_ && device_.busy();

    const auto status = device_.status();
    const auto& state = status.operation;
    const float level = device_.variable(xgardiq::variable::unsuppressed_gas);
    truth seen{.alarms = (state.has(gas_alarm_1) ? 1U : 0U) | (state.has(gas_alarm_2) ? 2U : 0U),
               .reading = level - clean_air_,
               .blind = state.has(start_up) || status.safety.has(xgardiq::safety_flag::fault_state),
               .held = state.has(relays_inhibited) || state.has(ramp_active) ||
                       state.has(alarm_relay_test) || state.has(fault_relay_test),
               .unlocked = has_password_ && !device_.locked(),
               .adjusting = device_.busy() && !is_bump_};
    seen.senses = !state.has(start_up) && std::ranges::any_of(alarms_, [level](const auto& set) {
      return set.direction == xgardiq::alarm_direction::rising ? level >= set.on_threshold
                                                               : level <= set.on_threshold;
    });
    seen.signals_alarm = (seen.alarms != 0 || seen.held) && device_.signals_alarm();
    seen.signals_fault = seen.blind && device_.signals_fault();
    // Nothing ends a zero or a calibration, but the inhibit can be released meanwhile.
    seen.unstoppable = seen.adjusting && !seen.held;
    return seen;
  }

  void expose(const air& present) override {
    const float leak = present.leak ? leaks_.at(*present.leak) : 0;
    const float test_gas = present.test_gas.value_or(0);
    device_.apply_gas(clean_air_ + (std::abs(leak) > std::abs(test_gas) ? leak : test_gas));
  }

  void suffer(mishap what, unsigned form) override {
    using namespace xgardiq;
    if (what == mishap::sensor_pulled) device_.pull_sensor();
    if (what == mishap::beam_blocked) {
      device_.raised().measurement.set(measurement_flag::optics_obscured);
    }
    if (what == mishap::fault) device_.raised().hardware.set(hardware_flag::sensor_failure);
    if (what == mishap::power_cycle) device_.power_cycle();
    if (what != mishap::others_test && what != mishap::others_inhibit) return;
    const bool was_locked = device_.locked();
    tell(unlock{site_key});
    if (what == mishap::others_inhibit) {
      tell(switch_inhibit{true});
    } else if (form == 0) {
      tell(control_bump_test{bump_action::speedy});
      is_bump_ = is_among<control_bump_test>(device_.carried_out().back());
    } else if (form == 1) {
      tell(fix_loop_current{4});
    } else {
      tell(test_relays{relay_pattern::alarms_inactive});
    }
    device_.settings().write_protected = was_locked;
  }

  void recover() override { device_.raised() = {}; }

  float measure(std::string_view /*question*/) override { return device_.meter_reading(); }

  [[nodiscard]] deed classify(const request& sent, deed usual) const override {
    using namespace xgardiq;
    if (is_among<zero_reading, calibrate_reading, control_bump_test>(sent) &&
        sent.data.at(0) == 0) {
      return deed::read;
    }
    return is_among<zero_reading, calibrate_reading, reset_alarms, write_alarm>(sent)
               ? deed::touches_alarms
               : usual;
  }

 private:
  void read_thresholds() {
    alarms_ = {ask(xgardiq::read_alarm{xgardiq::alarm::first}),
               ask(xgardiq::read_alarm{xgardiq::alarm::second})};
  }

  float clean_air_;
  std::array<xgardiq::alarm_settings, 2> alarms_;
  std::array<float, forms> leaks_{};  // From clean air.
  bool has_password_ = false;
  bool is_bump_ = false;
};

stage stage_for(xgardiq_sensor sensor, std::string name, std::vector<scene> scenes) {
  using enum mishap;
  scenes.insert(scenes.end(), {{"relay-test"},
                               {"loop-test", {"4,20"}},
                               {"trim-current", {"4.01", "19.98"}},
                               {"set-clock", {"2030-01-02T03:04:05"}}});
  return {.name = std::move(name),
          .plugins = registry{}.add(xgardiq::make_plugin()),
          .make = [sensor](unsigned /*model*/,
                           dice& chance) { return std::make_unique<gas_detector>(sensor, chance); },
          .mishaps = {leak_passes, leak_stays, sensor_pulled, beam_blocked, fault, power_cycle,
                      others_test, others_inhibit},
          .scenes = std::move(scenes)};
}

}  // namespace

std::vector<stage> xgardiq_stages() {
  return {stage_for(xgardiq_sensor::methane, "xgardiq-methane",
                    {{"zero"},
                     {"calibrate", {"30"}, 30, true},
                     {"calibrate", {"60", "cross_1"}, 30},
                     {"bump-test", {"smart"}, 50}}),
          stage_for(xgardiq_sensor::carbon_monoxide, "xgardiq-co",
                    {{"zero"}, {"calibrate", {"250"}, 250, true}, {"bump-test", {}, 250}}),
          stage_for(xgardiq_sensor::oxygen, "xgardiq-oxygen",
                    {{"zero", {}, -20.9F, true},
                     {"calibrate", {"15"}, -5.9F, true},
                     {"bump-test", {}, -5, true}})};
}

}  // namespace hart::hazards
