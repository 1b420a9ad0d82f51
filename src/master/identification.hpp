#pragma once

#include "master/engine.hpp"

namespace hart::detail {

/// A device that has answered, and the way to it.
struct found_device {
  hart::identity identity;
  std::optional<unsigned> polled_at{};
  std::optional<io_route> via{};
};

/// The request that asks for a selected device. Errors: throws if no device could match.
exchange question_for(const device_selector& selector);

/// Errors: those of the link; `errc::refused`; `errc::malformed_reply`.
task<found_device> ask_identity(engine& link, exchange question);

/// Whether a failure says something of one device, and not of the whole link.
bool concerns_one_device(const error& failure);

/// HART 5 has no gateway commands, and a recorded HART 5 transmitter sets the flag all the same.
inline bool is_gateway(const identity& found) noexcept {
  return found.hart_revision >= 6 && found.flags.has(device_flag::protocol_bridge);
}

/// To be tried in turn: text that fits a tag may be a long tag all the same.
/// Errors: throws `errc::invalid_value` if it can be neither.
std::vector<device_selector> selectors_for_tag(const std::string& name);

/// Ten hex digits, as `scan` shows them. Errors: throws `errc::invalid_value`.
unique_id parse_unique_id(std::string_view typed);

}  // namespace hart::detail
