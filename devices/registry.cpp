#include <hart/commands/generic.hpp>
#include <hart/devices.hpp>

#include "instrument_list.hpp"

namespace hart {

#define HART_DECLARE_PLUGIN(folder, ...) \
  namespace folder {                     \
  plugin make_plugin();                  \
  }
HART_EACH_HART_INSTRUMENT(HART_DECLARE_PLUGIN)
HART_EACH_MODBUS_INSTRUMENT(HART_DECLARE_PLUGIN)

registry all_plugins() {
  static const registry all = [] {
    registry known;
    known.add(generic_plugin());
#define HART_ADD_PLUGIN(folder, ...) known.add(folder::make_plugin());
    HART_EACH_HART_INSTRUMENT(HART_ADD_PLUGIN)
    HART_EACH_MODBUS_INSTRUMENT(HART_ADD_PLUGIN)
    return known;
  }();
  return all;
}

}  // namespace hart
