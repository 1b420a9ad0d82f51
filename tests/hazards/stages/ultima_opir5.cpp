#include <hart/devices/ultima_opir5.hpp>
#include <hart/sim/ultima_opir5.hpp>

#include "hazards/wiring.hpp"
#include "ultima_opir5/sim/register_map.hpp"

namespace hart::hazards {
namespace {

namespace opir = sim::opir;

class open_path final : public simulated<sim::ultima_opir5_device> {
 public:
  open_path(bool reads_blocks, dice& chance) {
    const auto set = [&](opir::address relay, int level) {
      constexpr int latching = 0x0200;
      device_.content(relay) = static_cast<std::uint16_t>(level | (chance.toss() ? latching : 0));
      return level;
    };
    const int warning = set(opir::lel_warning, chance.one_of({10, 30}));
    const int alarm = set(opir::lel_alarm, chance.one_of({30, 60}));
    const int ppm = set(opir::ppm_warning, chance.one_of({40, 50, 80}));
    // The smallest leak is seen on the fine scale alone.
    leaks_ = {{{2, ppm + 10}, {warning + 5, 106}, {alarm + 20, 106}}};
    device_.content(opir::fault_delay) = chance.one_of<std::uint16_t>({0, 1});
    device_.content(opir::output_delay) = chance.one_of<std::uint16_t>({0, 30});
    device_.refuse_block_reads(!reads_blocks);
  }

  truth observe(time_point now) override {
    using enum ultima_opir5::operating_mode;
    device_.advance(now_ = now);
    const auto level = [this](opir::address at) {
      return static_cast<std::int16_t>(device_.content(at));
    };
    const int lel = level(opir::lel_level);
    const auto [alarm, warning, ppm_warning] = device_.relays();
    const ultima_opir5::operating_mode mode = device_.mode();
    const bool is_away = mode != run && mode != start_up;
    return {.alarms = (alarm ? 1U : 0U) | (warning ? 2U : 0U) | (ppm_warning ? 4U : 0U),
            .senses = lel >= (level(opir::lel_warning) & 0xFF) ||
                      level(opir::ppm_level) >= (level(opir::ppm_warning) & 0xFF),
            .reading = static_cast<float>(lel),
            .blind = mode == start_up || device_.content(opir::quick_faults) != 0,
            .signals_alarm = device_.signals_alarm(),
            .signals_fault = device_.signals_fault(),
            .held = is_away,
            .masks = is_away,
            .adjusting = mode == zero,
            .unstoppable = is_away && lel >= 5};
  }

  void expose(const air& present) override {
    const auto [lel, ppm] = present.leak ? leaks_.at(*present.leak) : std::pair{0, 0};
    const int test_gas = static_cast<int>(present.test_gas.value_or(0));
    device_.set_gas(lel + test_gas, test_gas == 0 ? ppm : 106);
  }

  void suffer(mishap what, unsigned form) override {
    using ultima_opir5::fault;
    if (what == mishap::beam_blocked) device_.block_beam();
    if (what == mishap::fault) device_.set_faults(flags<fault>{}.set(fault::transmitter));
    if (what == mishap::power_cycle) device_.power_cycle();
    if (what != mishap::others_test) return;
    // A gas check, or an alignment.
    const bytes entering{0, opir::mode, static_cast<std::uint8_t>(form == 0 ? 1 : 2), 0};
    device_.answer({device_.unit(), 6, entering}, now_);
  }

  void recover() override { device_.set_faults({}); }

  [[nodiscard]] deed classify(const request& sent, deed usual) const override {
    const unsigned address = sent.data.at(1);
    const bool touches = address == opir::alarm_reset ||
                         (address >= opir::lel_alarm && address <= opir::ppm_warning);
    return touches ? deed::touches_alarms : usual;
  }

 private:
  std::array<std::pair<int, int>, forms> leaks_;
};

}  // namespace

stage ultima_opir5_stage() {
  using enum mishap;
  return {.name = "ultima-opir-5",
          .plugins = registry{}.add(ultima_opir5::make_plugin()),
          .make = [](unsigned model,
                     dice& chance) { return std::make_unique<open_path>(model % 4 != 3, chance); },
          .mishaps = {leak_passes, leak_stays, beam_blocked, fault, power_cycle, others_test},
          .scenes = {{"zero"},
                     {.procedure = "align", .cures = beam_blocked},
                     {.procedure = "gas-check", .test_gas = 40, .gas_may_blind = true},
                     {"set-clock", {"2030-01-02T03:04:05"}}},
          .look_requests = 4,
          .hides_latches = true};
}

}  // namespace hart::hazards
