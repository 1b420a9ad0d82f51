#pragma once

#include <hart/sim/observer_i.hpp>

#include "support/procedure_rig.hpp"

namespace hart::observer_i {

/// A detector whose answer to any command a test can dictate.
struct scripted_detector : sim::observer_i_device {
  void always_answer(std::uint16_t command, std::string_view hex) {
    on_raw(command, effect::read, [data = from_hex(hex)](byte_view) { return data; });
  }
  void always_refuse(std::uint16_t command, std::uint8_t code) {
    on_raw(command, effect::read, [code](byte_view) -> bytes { refuse(code); });
  }
  [[nodiscard]] long count_of(unsigned command) const {
    return std::ranges::count(carried_out(), command, &request::command);
  }
};

using detector_rig = test::rig<scripted_detector>;

}  // namespace hart::observer_i
