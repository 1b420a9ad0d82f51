#pragma once

#include <hart/model/unit.hpp>

#include <optional>

namespace hart::sim::detail {

/// Takes numbers from one unit to another.
struct conversion {
  double scale = 1;
  double offset = 0;

  [[nodiscard]] float of_value(float value) const {
    return static_cast<float>(value * scale + offset);
  }
  [[nodiscard]] float of_difference(float difference) const {
    return static_cast<float>(difference * scale);
  }
};

/// Empty if the units measure different things, or the simulator does not know one of them.
std::optional<conversion> find_conversion(unit from, unit to);

}  // namespace hart::sim::detail
