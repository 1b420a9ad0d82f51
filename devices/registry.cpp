#include <hart/commands/generic.hpp>
#include <hart/devices.hpp>

namespace hart {

registry all_plugins() {
  static const registry all = [] {
    registry known;
    known.add(generic_plugin());
    return known;
  }();
  return all;
}

}  // namespace hart
