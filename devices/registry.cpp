#include <hart/commands/generic.hpp>
#include <hart/devices.hpp>
#include <hart/devices/excalibur_7000.hpp>
#include <hart/devices/fl4000h.hpp>
#include <hart/devices/observer_i.hpp>
#include <hart/devices/ultima_opir5.hpp>
#include <hart/devices/xgardiq.hpp>

namespace hart {

registry all_plugins() {
  static const registry all = [] {
    registry known;
    known.add(generic_plugin());
    known.add(fl4000h::make_plugin());
    known.add(excalibur_7000::make_plugin());
    known.add(observer_i::make_plugin());
    known.add(xgardiq::make_plugin());
    known.add(ultima_opir5::make_plugin());
    return known;
  }();
  return all;
}

}  // namespace hart
