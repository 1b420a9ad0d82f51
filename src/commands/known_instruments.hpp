#pragma once

#include "instrument_list.hpp"

#include <array>
#include <cstdint>
#include <string_view>

namespace hart::detail {

/// A HART instrument for which libhart has a plugin, whether or not this program links it.
struct known_instrument {
  std::uint16_t type;       ///< Its expanded device type.
  std::string_view plugin;  ///< As in `--device`.
  std::string_view module;  ///< The name of its header, namespace and CMake target.
  bool detects_gas_or_flame;
};

#define HART_KNOWN(folder, name, type, detector) known_instrument{type, name, #folder, detector},
inline constexpr std::array known_instruments{HART_EACH_HART_INSTRUMENT(HART_KNOWN)};
#undef HART_KNOWN

}  // namespace hart::detail
