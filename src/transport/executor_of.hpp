#pragma once

#include <hart/model/scheduler.hpp>

#include <boost/asio/any_io_executor.hpp>

namespace hart::detail {

/// The executor on which `loop` runs one function at a time, for the I/O objects of a transport.
/// Errors: throws `errc::invalid_link` if `loop` has none, as a virtual clock does not.
const boost::asio::any_io_executor& executor_of(scheduler& loop);

}  // namespace hart::detail
