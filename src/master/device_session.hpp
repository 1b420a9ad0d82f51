#pragma once

#include <hart/model/session.hpp>

#include "master/identification.hpp"

namespace hart::detail {

/// As many as the device asks for, within the protocol's range.
std::uint8_t preambles_for(const identity& found) noexcept;

/// Talks to the device by its long address, with the plugin called `plugin_name` or else that of
/// its type. Errors: throws as `registry::bind`, or `errc::unknown_name` if none suits.
std::shared_ptr<session> make_session(std::shared_ptr<engine> link, const found_device& found,
                                      std::string_view plugin_name = {});

}  // namespace hart::detail
