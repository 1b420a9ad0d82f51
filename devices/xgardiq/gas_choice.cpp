#include "gas_choice.hpp"

#include <hart/model/setting.hpp>

namespace hart::xgardiq::detail {

task<std::optional<cross_gas>> look_up(session& device, gas_choice gas) {
  if (gas == gas_choice::target) co_return std::nullopt;
  const auto gases = co_await device.execute(read_gases{});
  if (static_cast<unsigned>(gas) > gases.cross_gas_count) {
    throw error{errc::invalid_value, fmt::format("this sensor has no {}: it has {} cross gases",
                                                 gas, gases.cross_gas_count)};
  }
  co_return gas == gas_choice::cross_1 ? gases.cross_1 : gases.cross_2;
}

task<> choose(guard& watch, gas_choice gas) {
  const auto sender = [&device = watch.device()](gas_choice chosen) {
    return [&device, chosen] { return send(device, choose_calibration_gas{chosen}); };
  };
  if (gas == gas_choice::target) return sender(gas)();
  return watch.take({.title = "the cross gas",
                     .switch_on = sender(gas),
                     .switch_off = sender(gas_choice::target),
                     .if_left = "the cross gas may still be chosen, until "
                                "`call choose_calibration_gas target`"});
}

}  // namespace hart::xgardiq::detail
