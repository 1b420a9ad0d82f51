#pragma once

#include <hart/model/session.hpp>

#include "master/engine.hpp"

namespace hart::detail {

/// Talks to the device with this identity, by its long address and with its preambles.
std::shared_ptr<session> make_session(std::shared_ptr<engine> link, const identity& found,
                                      std::shared_ptr<const plugin> bound, std::optional<unsigned> found_at);

}  // namespace hart::detail
