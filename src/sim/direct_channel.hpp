#pragma once

#include "master/channel.hpp"
#include "sim/addressing.hpp"

namespace hart::sim::detail {

/// A channel with no wire: an exchange takes no time, and silence is known at once. Bursts come at
/// the pace of a real loop. It must not outlive `clock`.
std::unique_ptr<hart::detail::channel> make_direct_channel(scheduler& clock, instruments devices,
                                                           master_role role);

}  // namespace hart::sim::detail
