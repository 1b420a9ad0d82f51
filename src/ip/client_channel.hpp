#pragma once

#include <hart/transport/link_string.hpp>

#include "ip/client_carrier.hpp"
#include "ip/client_settings.hpp"
#include "master/channel.hpp"

namespace hart::detail::ip {

/// A HART-IP client. It connects when the first request or listener needs it.
std::unique_ptr<channel> make_client_channel(scheduler& clock, client_settings settings,
                                             dialler dial);

/// The same on sockets; null unless the scheme is `hartip`, `hartip+udp` or `hartips`.
/// Errors: throws `errc::invalid_link`, or as `load_key`.
std::unique_ptr<channel> client_channel_for(scheduler& clock, link_string& link);

}  // namespace hart::detail::ip
