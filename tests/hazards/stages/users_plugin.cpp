#include <hart/commands/generic.hpp>
#include <hart/model/clean_up.hpp>
#include <hart/model/setting.hpp>

#include "hazards/stages/gas_transmitter.hpp"

namespace hart::hazards {
namespace {

constexpr device_model users_model{"users-transmitter", 0xFD01};

task<> purge_and_zero(session& device) {
  co_await send(device, fix_loop_current{4});
  co_await sleep_for(device.clock(), std::chrono::seconds{25});
  co_await send(device, zero_primary_variable{});
}

// Its author has never heard of the guard, and does not look at an alarm.
struct purge {
  static constexpr procedure_info info{"purge", "Holds the current, purges the cell, and zeroes",
                                       std::chrono::minutes{2}, &users_model};
  using outcome = no_fields;

  static task<outcome> run(session& device, attendant& /*staff*/) {
    auto steps = with_clean_up(purge_and_zero(device), send(device, fix_loop_current{0}),
                               "the current may still be fixed");
    co_await steps;
    co_return outcome{};
  }
};

}  // namespace

stage users_stage() {
  plugin own = generic_plugin();
  own.model = users_model;
  own.procedures = {any_procedure::of<purge>()};
  stage made = generic_stage();
  made.name = "users-plugin";
  made.plugins = registry{}.add(std::move(own));
  made.scenes = {{"purge"}};
  return made;
}

}  // namespace hart::hazards
