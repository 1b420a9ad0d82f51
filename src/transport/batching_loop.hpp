#pragma once

#include <hart/model/scheduler.hpp>

namespace hart::detail {

/// Like `make_event_loop`, for this many ports. With hundreds, waking for each character costs more
/// than handling it, so the loop rests a millisecond whenever it runs dry and then takes a batch.
std::unique_ptr<event_loop> make_event_loop_for(std::size_t ports);

}  // namespace hart::detail
