#pragma once

#include <hart/model/scheduler.hpp>
#include <hart/transport/byte_stream.hpp>

#include "link/link_options.hpp"
#include "master/channel.hpp"

#include <memory>

namespace hart::detail {

/// A channel that shares a HART loop through `line`. It must not outlive `clock`.
std::unique_ptr<channel> make_token_passing_channel(scheduler& clock,
                                                    std::unique_ptr<byte_stream> line,
                                                    link_options options);

}  // namespace hart::detail
