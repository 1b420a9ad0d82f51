#pragma once

#include <hart/connection/options.hpp>

#include "links/either/either_link.hpp"

namespace hart::detail {

/// The link that a string names, of either protocol and not yet open. See `either_link`.
std::shared_ptr<const either_link> make_link(const std::shared_ptr<scheduler>& clock,
                                             std::string_view link,
                                             const connection_options& options, bool any_thread);

}  // namespace hart::detail
