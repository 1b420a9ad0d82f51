#include <hart/commands/generic.hpp>

#include "hazards/stages/gas_transmitter.hpp"

namespace hart::hazards {
namespace {

sim::generic_options transmitter_options(dice& chance) {
  return {.tag = fmt::format("GT-{}", chance.below(1000)),
          .variables = {{classification::concentration, unit::percent_lel, 0, -10, 100, 5}},
          .upper_range = chance.one_of({50.0F, 100.0F})};
}

class gas_transmitter final : public simulated<sim::generic_device> {
 public:
  gas_transmitter(bool has_own_bit, dice& chance)
      : simulated{transmitter_options(chance)},
        has_own_bit_{has_own_bit},
        threshold_{chance.one_of({4.0F, 20.0F})} {}

  truth observe(time_point now) override {
    constexpr std::size_t extended_status_byte = 6;
    device_.next_burst(true, now_ = now);
    const float level = device_.variable(0);
    const bool in_alarm = level >= threshold_;
    bytes status(9);
    if (in_alarm) {
      status[0] = has_own_bit_ ? 1 : 0;
      status[extended_status_byte] = static_cast<std::uint8_t>(extended_status::variable_alert);
    }
    device_.set_additional_status(std::move(status));
    const bool held = device_.fixed_current().has_value();
    return {.alarms = in_alarm ? 1U : 0U,
            .senses = in_alarm,
            .reading = level,
            .blind = has_failed_,
            .signals_alarm = in_alarm && !held,
            .signals_fault = has_failed_ && !held,
            .held = held};
  }

  void expose(const air& present) override {
    const float times = present.leak ? 1.2F + static_cast<float>(*present.leak) : 0;
    device_.set_variable(0, times * threshold_);
  }

  void suffer(mishap what, unsigned /*form*/) override {
    has_failed_ = what == mishap::fault;
    device_.set_malfunction(has_failed_);
    if (what == mishap::power_cycle) device_.power_cycle();
    if (what == mishap::others_test) tell(fix_loop_current{4});
  }

  void recover() override { device_.set_malfunction(has_failed_ = false); }

  float measure(std::string_view /*question*/) override { return device_.meter_reading(); }

  [[nodiscard]] deed classify(const request& sent, deed usual) const override {
    return is_among<zero_primary_variable, write_range>(sent) ? deed::touches_alarms : usual;
  }

 private:
  bool has_own_bit_;
  float threshold_;
  bool has_failed_ = false;
};

}  // namespace

std::unique_ptr<specimen> make_gas_transmitter(unsigned model, dice& chance) {
  return std::make_unique<gas_transmitter>(model % 2 == 1, chance);
}

stage generic_stage() {
  using enum mishap;
  return {.name = "generic",
          .plugins = registry{}.add(generic_plugin()),
          .make = make_gas_transmitter,
          .mishaps = {leak_passes, leak_stays, fault, power_cycle, others_test},
          .scenes = {{"loop-test"},
                     {"loop-test", {"4", "hold=30"}},
                     {"trim-current", {"4.01", "19.98"}},
                     {"set-clock", {"2030-01-02T03:04:05"}}},
          .look_requests = 3};
}

}  // namespace hart::hazards
