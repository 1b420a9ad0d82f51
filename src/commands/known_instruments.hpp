#pragma once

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

inline constexpr auto known_instruments = std::to_array<known_instrument>({
    {0x5CC8, "excalibur-7000", "excalibur_7000", false},
    {0xDF80, "fl4000h", "fl4000h", true},
    {0xDF96, "observer-i", "observer_i", true},
    {0xE0FC, "xgardiq", "xgardiq", true},
});

}  // namespace hart::detail
