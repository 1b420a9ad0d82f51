#pragma once

#include "master/engine.hpp"

namespace hart::detail {

/// The channel that a link string names. Errors: throws `errc::invalid_link`.
std::unique_ptr<channel> make_channel(scheduler& clock, std::string_view link,
                                      const master_options& options);

/// A master on that channel, which is not yet open. Errors: as `make_channel`.
std::shared_ptr<engine> make_engine(std::shared_ptr<scheduler> clock, std::string_view link,
                                    master_options options);

/// Runs the token-passing link over `line`, with the link options of the string.
std::unique_ptr<channel> token_passing_over(scheduler& clock, std::unique_ptr<byte_stream> line,
                                            link_string& link);

}  // namespace hart::detail
