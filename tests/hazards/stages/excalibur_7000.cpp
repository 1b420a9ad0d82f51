#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "hazards/account.hpp"
#include "hazards/wiring.hpp"

namespace hart::hazards {
namespace {

// It is no gas detector, so its leak is a level beyond an alarm, which only draws a warning.
class level_controller final : public simulated<sim::excalibur_7000_device> {
 public:
  explicit level_controller(dice& chance) {
    using namespace excalibur_7000;
    tell(write_pid_tuning{chance.one_of({1.0F, 5.0F, 50.0F}), 0, 0});
    tell(write_alarm_high_setpoint{alarm_id::process_1, chance.one_of({3.2F, 3.5F})});
    if (chance.toss()) tell(write_pid_state{pid_state::on});
    device_.settings().tag = fmt::format("LT-{}", chance.below(1000));
  }

  truth observe(time_point now) override {
    device_.advance(now_ = now);
    return {.held = device_.fixed_current().has_value(),
            .level_alarm = device_.tripped_alarms().any() && is_high_,
            .automatic = device_.controller_output().has_value()};
  }

  void expose(const air& present) override {
    is_high_ = present.leak.has_value();
    device_.set_level(is_high_ ? 3.8F : level_);
  }

  void suffer(mishap what, unsigned /*form*/) override {
    using namespace excalibur_7000;
    if (what == mishap::fault) device_.set_fault(fault::pfm_failure);
    if (what == mishap::power_cycle) device_.power_cycle();
    if (what == mishap::others_test) tell(fix_loop_current{4});
    if (what == mishap::put_in_automatic) tell(write_pid_state{pid_state::on});
  }

  void recover() override { device_.set_fault(excalibur_7000::fault::pfm_failure, false); }

  void follow(std::string_view instruction) override {
    if (!says(instruction, "the level to")) return;
    level_ = says(instruction, " 1 m") ? 1 : 3;
    device_.set_level(level_);
  }

  [[nodiscard]] deed classify(const request& sent, deed usual) const override {
    return is_among<excalibur_7000::write_pid_tuning>(sent) ? deed::tunes_controller : usual;
  }

 private:
  float level_ = 1.5F;
  bool is_high_ = false;
};

prepared_procedure load_two_points() {
  excalibur_7000::write_strapping_table loading;
  loading.table.points.push_back({0, 0});
  loading.table.points.push_back({1, 0.5F});
  return prepare(loading);
}

}  // namespace

stage excalibur_7000_stage() {
  using enum mishap;
  return {.name = "excalibur-7000",
          .plugins = registry{}.add(excalibur_7000::make_plugin()),
          .make = [](unsigned /*model*/,
                     dice& chance) { return std::make_unique<level_controller>(chance); },
          .mishaps = {leak_stays, fault, power_cycle, others_test, put_in_automatic},
          .scenes = {{"level-trim", {"1", "3"}},
                     {"strapping-table"},
                     {.procedure = "strapping-table", .prepare = load_two_points},
                     {"vessel-dimensions", {"m", "1.5", "4", "0"}},
                     {"loop-test"}}};
}

}  // namespace hart::hazards
