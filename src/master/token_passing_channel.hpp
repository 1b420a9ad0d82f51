#pragma once

#include <hart/model/scheduler.hpp>
#include <hart/transport/byte_stream.hpp>
#include <hart/transport/link_string.hpp>

#include "link/link_options.hpp"
#include "master/channel.hpp"

#include <memory>

namespace hart::detail {

/// A channel that shares a HART loop through `line`. It must not outlive `clock`.
std::unique_ptr<channel> make_token_passing_channel(scheduler& clock,
                                                    std::unique_ptr<byte_stream> line,
                                                    link_options options);

/// Runs the token-passing link over `line`, with the link options of the string.
std::unique_ptr<channel> token_passing_over(scheduler& clock, std::unique_ptr<byte_stream> line,
                                            link_string& link);

}  // namespace hart::detail
